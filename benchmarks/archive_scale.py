"""What years of station-days and millions of arrivals cost besides correlation. Needs DuckDB."""

import argparse
import json
import math
import random
import re
import shutil
import struct
import time
from datetime import date, timedelta
from pathlib import Path

import duckdb
from workload import WORK, reprise

FOLDER = WORK / "years"
FIRST = date(2015, 1, 1)
DAYS = 1096
STATIONS = [f"S{n}" for n in range(5)]
RATE_HZ = 20
MASTERS = 200
ARRIVALS_PER_DAY = 50_000


def snippet(station: int, seed: int) -> bytes:
    """Three minutes of noise, with the station's own wave train after 100 s."""
    noise, signal = random.Random(seed), random.Random(-1 - station)
    samples = [noise.gauss(0, 1) for _ in range(180 * RATE_HZ)]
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


def write_archive(folder: Path = FOLDER, days: int = DAYS) -> None:
    if (folder / "masters.csv").exists():
        return
    for station, code in enumerate(STATIONS):
        variants = [snippet(station, seed) for seed in range(7)]
        for number in range(days):
            day, samples = FIRST + timedelta(number), variants[number % 7]
            file = folder / "waveforms" / str(day.year) / code / f"{day}.sac"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(sac_header(station, day, len(samples) // 4) + samples)
    picks = "".join(f"M0,{code},P,{FIRST}T12:01:40\n" for code in STATIONS)
    (folder / "picks.csv").write_text("event_id,station,phase,time\n" + picks)
    (folder / "masters.csv").write_text(
        f"id,time,latitude,longitude,depth,mag\nM0,{FIRST}T12:01:00,62,5,0,3\n"
    )


def scan_arguments(folder: Path, out: str) -> list[str]:
    return [
        *("scan", "--archive", f"{folder}/waveforms", "--catalog", f"{folder}/masters.csv"),
        *("--picks", f"{folder}/picks.csv", "--out", out, "--set", "detect.trigger=mad"),
        *("--set", "band=[{low_hz=1,high_hz=4,length_s=10}]"),
    ]


def scan(*more: object) -> float:
    start = time.perf_counter()
    reprise(
        *scan_arguments(FOLDER, str(FOLDER / "run")),
        *more,
        java=f"-Xmx1g -Xlog:gc:file={FOLDER / 'gc.log'}::filecount=0",
    )
    return time.perf_counter() - start


def years() -> None:
    write_archive()
    shutil.rmtree(FOLDER / "run", ignore_errors=True)
    seconds = scan()
    totals = json.loads((FOLDER / "run/run.json").read_text())["totals"]
    heap = max(map(int, re.findall(r"->(\d+)M", (FOLDER / "gc.log").read_text())))
    files = sum(path.is_file() for path in (FOLDER / "run").rglob("*"))
    days = totals["station_days"]
    print(
        f"{days:,} station-days, {totals['events']:,} events: {seconds:.0f} s, {1000 * seconds / days:.0f} ms each"
    )
    print(f"Heap after collection, driver and tasks together: at most {heap} MB; {files} files")
    print(f"The same command again: {scan():.0f} s", flush=True)


def associate(millions: int) -> float:
    """A tenth of the arrivals come in events at all five stations; the rest are scattered."""
    run = WORK / "arrivals"
    shutil.rmtree(run, ignore_errors=True)
    shutil.copytree(
        FOLDER / "run", run, ignore=shutil.ignore_patterns("arrivals", "state", "index")
    )
    (run / "arrivals").mkdir()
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
                  origin_time + to_seconds(40 + 9 * (i % 5)) as arrival_time
                from (select i, if(i % 50 < 5, i - i % 5, i) as source
                      from range({part * 1_000_000}, {(part + 1) * 1_000_000}) t(i))"""
        )
        duckdb.table("part").write_parquet(str(run / f"arrivals/part-{part:05}.parquet"))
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
    parts = {"years": years, "association": association}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    for name in parser.parse_args().parts:
        parts[name]()


if __name__ == "__main__":
    main()
