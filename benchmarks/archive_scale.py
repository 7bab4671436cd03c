"""What years of station-days and millions of arrivals cost besides correlation. Needs DuckDB."""

import argparse
import itertools
import json
import math
import os
import random
import re
import shutil
import struct
import subprocess
import time
from datetime import date, datetime, timedelta
from pathlib import Path

import duckdb
from workload import HERE, WORK, reprise

FOLDER = WORK / "years"
FIRST = date(2015, 1, 1)
DAYS = 1096
STATIONS = [f"S{n}" for n in range(5)]
RATE_HZ = 20
MASTERS = 200
ARRIVALS_PER_DAY = 50_000


def snippet(station: int, seed: int, minutes: int) -> bytes:
    """Noise, with the station's own wave train after 100 s."""
    noise, signal = random.Random(seed), random.Random(-1 - station)
    samples = [noise.gauss(0, 1) for _ in range(60 * minutes * RATE_HZ)]
    for i in range(10 * RATE_HZ):
        samples[100 * RATE_HZ + i] += signal.gauss(0, 10) * math.exp(-i / 200)
    return struct.pack(f"<{len(samples)}f", *samples)


def sac_header(station: int, day: date, count: int) -> bytes:
    floats, integers = [-12345.0] * 70, [-12345] * 40
    floats[0], floats[5], floats[31], floats[32] = (
        1 / RATE_HZ,
        0,
        60 + station,
        10 + station % 2 * 5,
    )
    integers[:7] = [day.year, day.timetuple().tm_yday, 12, 0, 0, 0, 6]
    integers[9], integers[15], integers[35] = count, 1, 1
    words = [b"-12345"] * 24
    words[0], words[20], words[21] = STATIONS[station].encode(), b"BHZ", b"XX"
    return struct.pack("<70f40i", *floats, *integers) + b"".join(w.ljust(8) for w in words)


def write_days(folder: Path, days: range, minutes: int) -> None:
    for station, code in enumerate(STATIONS):
        variants = [snippet(station, 100 * station + seed, minutes) for seed in range(7)]
        for number in days:
            day, samples = FIRST + timedelta(number), variants[number % 7]
            file = folder / "waveforms" / str(day.year) / code / f"{day}.sac"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(sac_header(station, day, len(samples) // 4) + samples)


def write_masters(folder: Path, count: int, stations: list[str] = STATIONS) -> None:
    """The first is the wave train; the others are stretches of the first day's noise."""
    origin = datetime.combine(FIRST, datetime.min.time()) + timedelta(hours=12, minutes=1)
    times = {f"M{m}": origin + timedelta(seconds=15 * m) for m in range(count)}
    (folder / "picks.csv").write_text(
        "event_id,station,phase,time\n"
        + "".join(
            f"{m},{code},P,{(at + timedelta(seconds=40)).isoformat()}\n"
            for m, at in times.items()
            for code in stations
        )
    )
    (folder / "masters.csv").write_text(
        "id,time,latitude,longitude,depth,mag\n"
        + "".join(f"{m},{at.isoformat()},62,5,0,3\n" for m, at in times.items())
    )


def write_archive() -> None:
    if not (FOLDER / "masters.csv").exists():
        write_days(FOLDER, range(DAYS), minutes=3)
        write_masters(FOLDER, 1)


def scan_arguments(folder: Path, out: str) -> list[str]:
    return [
        *("scan", "--archive", f"{folder}/waveforms", "--catalog", f"{folder}/masters.csv"),
        *("--picks", f"{folder}/picks.csv", "--out", out, "--set", "detect.trigger=mad"),
        *("--set", "band=[{low_hz=1,high_hz=4,length_s=10}]"),
    ]


def scan(*more: object, folder: Path = FOLDER) -> float:
    start = time.perf_counter()
    reprise(
        *scan_arguments(folder, str(folder / "run")),
        *more,
        java=f"-Xmx1g -Xlog:gc:file={folder / 'gc.log'}::filecount=0",
    )
    return time.perf_counter() - start


def heap_mb(folder: Path) -> int:
    """The most that a collection left."""
    return max(map(int, re.findall(r"->(\d+)M", (folder / "gc.log").read_text())))


def years() -> None:
    write_archive()
    shutil.rmtree(FOLDER / "run", ignore_errors=True)
    seconds = scan()
    totals = json.loads((FOLDER / "run/run.json").read_text())["totals"]
    heap = heap_mb(FOLDER)
    files = sum(path.is_file() for path in (FOLDER / "run").rglob("*"))
    days = totals["station_days"]
    print(
        f"{days:,} station-days, {totals['events']:,} events: {seconds:.0f} s, {1000 * seconds / days:.0f} ms each"
    )
    print(f"Heap after collection, driver and tasks together: at most {heap} MB; {files} files")
    print(f"The same command again: {scan():.0f} s", flush=True)


def extend() -> None:
    """Three years of an hour a day, against 200 masters; then one more day, and one more master."""
    folder = WORK / "extend"
    shutil.rmtree(folder, ignore_errors=True)
    write_days(folder, range(DAYS - 1), minutes=60)
    write_masters(folder, MASTERS)

    def step(name: str) -> float:
        before = {f: f.stat().st_mtime_ns for f in folder.glob("run/arrivals/*.parquet")}
        seconds = scan(
            *("--set", "template.min_snr=0", "--set", "detect.trigger=sigma"), folder=folder
        )
        changed = sum(not f.exists() or f.stat().st_mtime_ns != at for f, at in before.items())
        print(
            f"{name}: {seconds:.1f} s; {changed} of {len(before)} files of arrivals rewritten",
            flush=True,
        )
        return seconds

    first = step("First scan")
    write_days(folder, range(DAYS - 1, DAYS), minutes=60)
    print(f"The day's share of the first scan's time: {step('One more day') / first:.3f}")
    write_masters(folder, MASTERS + 1)
    step("One more master")
    shutil.rmtree(folder)


def miniseed(station: str, channel: str, day: date, samples: bytes) -> bytes:
    """One record of 16-bit samples at 1 Hz, from 12:00:30."""
    codes = f"000001D {station:<5}  {channel}XX".encode()
    start = struct.pack(">HHBBBxH", day.year, day.timetuple().tm_yday, 12, 0, 30, 0)
    layout = struct.pack(">HhhBBBBiHH", len(samples) // 2, 1, 1, 0, 0, 0, 1, 0, 64, 48)
    return (codes + start + layout + struct.pack(">HHBBBx", 1000, 0, 1, 1, 9)).ljust(
        64, b"\0"
    ) + samples


def files() -> None:
    """Ten years of 1,000 stations in SDS, a record a day, planned in 1 GB for 1,000 cores."""
    folder = WORK / "files"
    stations = [f"S{n:03}" for n in range(1000)]
    noise = random.Random(1)
    samples = struct.pack(">224h", *(round(noise.gauss(0, 100)) for _ in range(224)))
    if not (folder / "masters.csv").exists():
        for code, year in itertools.product(stations, range(FIRST.year, FIRST.year + 10)):
            leaf = folder / f"waveforms/{year}/XX/{code}/LHZ.D"
            leaf.mkdir(parents=True, exist_ok=True)
            for n in range(365):
                record = miniseed(code, "LHZ", date(year, 1, 1) + timedelta(n), samples)
                (leaf / f"XX.{code}..LHZ.D.{year}.{n + 1:03}").write_bytes(record)
        write_masters(folder, 1, stations)
    shutil.rmtree(folder / "run", ignore_errors=True)
    log = folder / "run/reprise.log"
    start = time.perf_counter()
    # Driver and tasks share the heap. The scan is stopped once it has finished a station-day.
    scanning = subprocess.Popen(
        [
            *(HERE.parent / "reprise", "scan", "--archive", folder / "waveforms"),
            *("--catalog", folder / "masters.csv", "--picks", folder / "picks.csv"),
            *(
                "--set",
                "band=[{low_hz=0.1,high_hz=0.3,length_s=40}]",
                "--set",
                "template.min_snr=0",
            ),
            *("--out", folder / "run"),
        ],
        env=os.environ
        | {
            "REPRISE_JAVA_OPTS": "-Xmx1g -Dspark.default.parallelism=1000"
            f" -Xlog:gc:file={folder / 'gc.log'}::filecount=0"
        },
    )
    try:
        while not any(folder.glob("run/state/checkpoints/*.json")):
            if scanning.poll() is not None:
                raise RuntimeError(f"the scan ended early; see {log}")
            time.sleep(1)
    finally:
        scanning.kill()
        scanning.wait()
    text = log.read_text()
    task = max(map(int, re.findall(r"Starting task .* (\d+) bytes\)", text)))
    print(re.findall(r"\d+ of \d+ station-days are not up to date", text)[0])
    print(f"Planned in {time.perf_counter() - start:.0f} s; at most {heap_mb(folder)} MB of heap")
    print(
        f"Largest task: {task / 1000:.0f} kB; stages over 1 MB: {text.count('large task binary')}"
    )


def associate(millions: int) -> float:
    """A tenth of the arrivals come in events at all five stations; the rest are scattered."""
    run = WORK / "arrivals"
    shutil.rmtree(run, ignore_errors=True)
    shutil.copytree(
        FOLDER / "run", run, ignore=shutil.ignore_patterns("arrivals", "state", "index")
    )
    (run / "arrivals").mkdir()
    duckdb.execute("set timezone = 'UTC'")
    masters = str(run / "masters/part-00000.parquet")
    duckdb.execute(
        "create or replace table m as select m.* replace ('M' || i as master_id) from read_parquet(?) m, range(?) t(i)",
        [masters, MASTERS],
    )
    duckdb.table("m").write_parquet(masters)
    for part in range(millions):
        duckdb.execute(
            f"""create or replace table part as
                select md5(i::varchar)[:20] as arrival_id, 'M' || hash(source) % {MASTERS} as master_id,
                  'S' || i % 5 as station, 'P' as phase, '2-4' as band, 9::int as n_channels,
                  0.3 + hash(i) % 60 / 100 as cc, 9.0::double as snr_cc,
                  make_timestamptz((i // 5 * 5 * (86400000000 // {ARRIVALS_PER_DAY})
                    + hash(source, 1) % 8000000 + hash(i) % 1000000)::bigint) as origin_time,
                  origin_time + to_seconds(40 + 9 * (i % 5)) as arrival_time,
                  date_trunc('day', arrival_time) as day
                from (select i, if(i % 50 < 5, i - i % 5, i) as source
                      from range({part * 1_000_000}, {(part + 1) * 1_000_000}) t(i))"""
        )
        duckdb.table("part").write_parquet(str(run / f"arrivals/part-{part:05}.parquet"))
    # The first command takes the files into the run.
    reprise("associate", run, java="-Xmx4g")
    start = time.perf_counter()
    reprise("associate", run, java="-Xmx4g")
    seconds = time.perf_counter() - start
    events = json.loads((run / "run.json").read_text())["totals"]["events"]
    print(f"{millions} million arrivals: {seconds:.0f} s, {events:,} events", flush=True)
    shutil.rmtree(run)
    return seconds


def association() -> None:
    if not (FOLDER / "run/run.json").exists():
        write_archive()
        scan("--end", FIRST + timedelta(2))
    few, many = associate(5), associate(50)
    print(f"Ten times the arrivals: {many / few:.1f} times the time")


def main() -> None:
    parts = {"years": years, "extend": extend, "files": files, "association": association}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    for name in parser.parse_args().parts:
        parts[name]()


if __name__ == "__main__":
    main()
