"""Distributions of Spark, and clusters of them on loopback."""

import contextlib
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pyspark
from builds import ROOT

JAR = ROOT / "jobs/target/reprise-spark.jar"
LOOPBACK = "127.0.0.1"
JAVA = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"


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


@dataclass(frozen=True)
class Started:
    process: subprocess.Popen
    log: Path

    def wait_until(self, condition, what):
        wait_for(lambda: self.process.poll() is not None or condition(), what)
        assert self.process.poll() is None, self.log.read_text()[-3000:]

    def wait_to_say(self, words):
        self.wait_until(lambda: words in self.log.read_text(), f"{words!r} in {self.log}")

    def finish(self):
        assert self.process.wait(timeout=600) == 0, self.log.read_text()[-3000:]


@contextlib.contextmanager
def started(command, log, environment):
    """A process in a group of its own, so that its children end with it."""
    with log.open("w") as out:
        process = subprocess.Popen(
            command,
            cwd=log.parent,
            stdout=out,
            stderr=subprocess.STDOUT,
            env=environment,
            start_new_session=True,
        )
    try:
        yield Started(process, log)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def properties(folder, manager, settings):
    """The files of cluster-conf, with executors small enough for one machine."""
    shipped = "".join((ROOT / f"cluster-conf/{n}.conf").read_text() for n in ("common", manager))
    own = {"executor.cores": 1, "executor.memory": "1g", "driver.host": LOOPBACK, **settings}
    file = folder / "reprise.conf"
    file.write_text(shipped + "".join(f"spark.{key} {value}\n" for key, value in own.items()))
    return file


@dataclass(frozen=True)
class Spark:
    home: Path

    @classmethod
    def of(cls, version=pyspark.__version__):
        """PyPI's distribution. Other versions are installed on first use, beside this Python's."""
        if version == pyspark.__version__:
            return cls(Path(pyspark.__file__).parent)
        folder = Path(sys.prefix, f"spark-{version}")
        if not folder.exists():
            install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps"]
            subprocess.run([*install, "--target", folder, f"pyspark=={version}"], check=True)
        return cls(folder / "pyspark")

    def environment(self, host=LOOPBACK):
        return {
            **os.environ,
            "SPARK_HOME": str(self.home),
            "PYSPARK_PYTHON": sys.executable,
            "SPARK_LOCAL_IP": host,
            "SPARK_LOCAL_HOSTNAME": host,
            "SPARK_DAEMON_JAVA_OPTS": "-Dspark.master.rest.enabled=false",
        }


@dataclass(frozen=True)
class Cluster:
    spark: Spark
    conf: Path
    environment: dict[str, str]
    workers: list[Started]

    def submit(self, *arguments):
        command = [self.spark.home / "bin/spark-submit", "--properties-file", self.conf, JAR]
        return started([*command, *arguments], self.conf.with_name("job.log"), self.environment)


@contextlib.contextmanager
def standalone(spark, folder, workers, settings):
    """Each worker has its own address, since Spark speculates only on another host."""
    port = free_port()
    url = f"spark://{LOOPBACK}:{port}"
    own = {"master": url, "authenticate.secret": secrets.token_hex(16)}
    conf = properties(folder, "standalone", own | settings)
    with contextlib.ExitStack() as stack:

        def daemon(kind, host, *arguments):
            command = [spark.home / "bin/spark-class", f"org.apache.spark.deploy.{kind}"]
            command += ["--properties-file", conf, "--host", host, "--webui-port", str(free_port())]
            log = folder / f"{kind}-{host}.log"
            return stack.enter_context(
                started([*command, *arguments], log, spark.environment(host))
            )

        daemon("master.Master", LOOPBACK, "--port", str(port)).wait_to_say("elected leader")
        running = [
            daemon("worker.Worker", host, "-c", "1", "-m", "2g", "-d", folder / host, url)
            for host in (f"127.0.0.{n + 1}" for n in range(workers))
        ]
        for worker in running:
            worker.wait_to_say("Successfully registered")
        yield Cluster(spark, conf, spark.environment(), running)


@contextlib.contextmanager
def yarn(spark, folder):
    """Hadoop's minicluster, with one node, and the local disk for storage."""
    source, jars = ROOT / ".ci/java", folder / "yarn.classpath"
    fetch = ["mvn", "-B", "-q", "-f", source / "yarn.xml", f"-Dmdep.outputFile={jars}"]
    subprocess.run(fetch, check=True)
    site = folder / "hadoop"
    site.mkdir()
    # Containers start Java from JAVA_HOME.
    java_home = Path(shutil.which(JAVA)).resolve().parent.parent
    environment = spark.environment() | {"JAVA_HOME": str(java_home), "HADOOP_CONF_DIR": str(site)}
    settings = {"executor.instances": 2, "yarn.stagingDir": (folder / "staging").as_uri()}
    settings["yarn.jars"] = f"local:{spark.home}/jars/*"
    for container in ("executorEnv", "yarn.appMasterEnv"):
        settings[f"{container}.SPARK_LOCAL_IP"] = LOOPBACK
    command = [JAVA, f"@{ROOT}/jvm.options", "-cp", f"{Spark.of().home}/jars/*:{jars.read_text()}"]
    with started([*command, source / "Yarn.java", site], folder / "yarn.log", environment) as node:
        node.wait_to_say("YARN is ready")
        yield Cluster(spark, properties(folder, "yarn", settings), environment, [node])


def executor_of(worker):
    """Found by its class: spark-class may also leave the worker a dead shell as a child."""
    command = ["pgrep", "-P", str(worker.process.pid), "-f", "CoarseGrainedExecutorBackend"]
    (pid,) = subprocess.check_output(command, text=True).split()
    return int(pid)
