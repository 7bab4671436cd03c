"""The packages that `mvn package` makes, used as their users would: unpacked, cloned, submitted."""

import contextlib
import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import duckdb
import pyspark
import pytest

ROOT = Path(__file__).resolve().parent.parent
SPARK = Path(pyspark.__file__).parent
LOOPBACK = "127.0.0.1"


def wait_for(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return result


def free_port():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


def run_demo(launcher, out):
    done = subprocess.run(
        [launcher, "demo", "--out", out], cwd=out.parent, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert json.loads((out / "run.json").read_text())["totals"]["events"] > 50
    return out


def assert_same_tables(run, other):
    for table in ("events", "arrivals", "associations"):
        a, b = (
            duckdb.execute(
                "select columns(*)::varchar from read_parquet(?) order by all",
                [str(r / table / "*.parquet")],
            ).fetchall()
            for r in (run, other)
        )
        assert a and a == b, table


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The demo's run, made by the self-contained archive from a path with a space."""
    folder = tmp_path_factory.mktemp("unpacked") / "my tools"
    (archive,) = (ROOT / "jobs/target").glob("reprise-*.tar.gz")
    with tarfile.open(archive) as tar:
        tar.extractall(folder, filter="tar")
    (launcher,) = folder.glob("*/reprise")
    return run_demo(launcher, folder.parent / "demo")


def test_a_clone_builds_and_gives_the_same_demo(demo, clone):
    assert_same_tables(clone / "reprise-demo", demo)


@contextlib.contextmanager
def started(command, log, environment):
    """A process in a group of its own, so that its children end with it."""
    with log.open("w") as out:
        process = subprocess.Popen(
            command, stdout=out, stderr=subprocess.STDOUT, env=environment, start_new_session=True
        )
    try:
        yield process
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def executor_of(worker):
    """Found by its class: spark-class may also leave the worker a dead shell as a child."""
    command = ["pgrep", "-P", str(worker.pid), "-f", "CoarseGrainedExecutorBackend"]
    (pid,) = subprocess.check_output(command, text=True).split()
    return int(pid)


def test_a_standalone_cluster_survives_a_killed_executor(demo, tmp_path):
    environment = {
        **os.environ,
        "SPARK_HOME": str(SPARK),
        "PYSPARK_PYTHON": sys.executable,
        "SPARK_LOCAL_IP": LOOPBACK,
        "SPARK_LOCAL_HOSTNAME": LOOPBACK,
        "SPARK_DAEMON_JAVA_OPTS": "-Dspark.master.rest.enabled=false",
    }
    port = free_port()
    url = f"spark://{LOOPBACK}:{port}"
    conf = tmp_path / "reprise.conf"
    conf.write_text(
        "".join((ROOT / f"cluster-conf/{n}.conf").read_text() for n in ("common", "standalone"))
    )
    with conf.open("a") as file:
        file.write(f"spark.authenticate.secret {secrets.token_hex(16)}\n")
    run = tmp_path / "run"
    data = demo / "input"

    with contextlib.ExitStack() as stack:

        def daemon(name, kind, ready, *arguments):
            log = tmp_path / f"{name}.log"
            command = [SPARK / "bin/spark-class", f"org.apache.spark.deploy.{kind}"]
            command += [
                "--properties-file",
                conf,
                "--host",
                LOOPBACK,
                "--webui-port",
                str(free_port()),
                *arguments,
            ]
            process = stack.enter_context(started(command, log, environment))
            wait_for(lambda: ready in log.read_text(), name)
            return process

        daemon("master", "master.Master", "elected leader", "--port", str(port))
        workers = [
            daemon(
                n,
                "worker.Worker",
                "Successfully registered",
                "-c",
                "1",
                "-m",
                "2g",
                "-d",
                tmp_path / n,
                url,
            )
            for n in ("first", "second")
        ]
        submit = [SPARK / "bin/spark-submit", "--master", url, "--properties-file", conf]
        submit += [
            "--executor-cores",
            "1",
            "--executor-memory",
            "1g",
            "--conf",
            f"spark.driver.host={LOOPBACK}",
        ]
        submit += [ROOT / "jobs/target/reprise-spark.jar", "scan", "--archive", data / "waveforms"]
        submit += ["--stations", data / "stations.xml", "--catalog", data / "masters.csv"]
        submit += ["--config", data / "reprise.toml", "--out", run]
        job = stack.enter_context(started(submit, tmp_path / "job.log", environment))

        wait_for(
            lambda: job.poll() is not None or list(run.glob("state/checkpoints/*.json")),
            "a checkpoint",
        )
        assert job.poll() is None, (tmp_path / "job.log").read_text()[-3000:]
        os.kill(executor_of(workers[0]), signal.SIGKILL)
        assert job.wait(timeout=600) == 0, (tmp_path / "job.log").read_text()[-3000:]

    assert "Lost executor" in (run / "reprise.log").read_text()
    kernel = json.loads((run / "run.json").read_text())["kernel"]
    assert kernel.startswith("vector") and "portable" not in kernel
    assert_same_tables(run, demo)
