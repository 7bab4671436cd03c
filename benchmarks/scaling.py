"""Reprise against itself: more days, more templates, the IDC's load, a small job. Needs only Python."""

import argparse
import csv
import math
import resource
import shutil
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from statistics import median

from workload import HERE, REFERENCE, WORK, Workload, reprise

IDC_TEMPLATES = 20_000 * 7

# The IDC's P bands, on its own trigger.
FOUR_BANDS = (
    "band=[{low_hz=0.8,high_hz=2,length_s=6.5},{low_hz=1.5,high_hz=3,length_s=5.5},"
    "{low_hz=2,high_hz=4,length_s=4.5},{low_hz=3,high_hz=6,length_s=4.5}]",
)

# The same frequencies, on the teleseismic preset's trigger.
WIDE_BAND = (
    "band=[{low_hz=0.8,high_hz=6,length_s=6.5,whiten=true}]",
    *("detect.trigger=sigma", "detect.min_cc=0", "detect.min_snr=4.5"),
)

SENIN = {
    "stations": "station,lat,lon\nSENIN,46.36335,7.29938\n",
    "catalog": "id,time,latitude,longitude,depth,mag\n"
    "M,2019-11-05T04:23:47.640,46.3248,7.3602,4.8,1.58\n",
    "picks": "event_id,station,phase,time\n"
    "M,SENIN,Pg,2019-11-05T04:23:49.399\nM,SENIN,Sg,2019-11-05T04:23:50.593\n",
}


def timed(name: str, work: Workload, *more: object) -> float:
    """Scans in a 2 GB heap, and prints where the processor's time went."""
    work.prepare()
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    seconds = work.scan(*more)
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    totals = work.manifest()["totals"]
    stages = {**totals["cpu_s"], "other": cpu - sum(totals["cpu_s"].values())}
    shares = ", ".join(f"{stage} {own / cpu:.1%}" for stage, own in stages.items())
    print(
        f"{name}: {seconds:.1f} s, {totals['arrivals']:,} arrivals; {cpu:.0f} s of CPU: {shares}",
        flush=True,
    )
    return seconds


def growth() -> None:
    reference = timed("reference", REFERENCE)
    fewer = timed("a tenth of the templates", replace(REFERENCE, templates=200))
    print(f"Ten times the templates: {reference / fewer:.1f} times the time")
    longer = timed("that tenth over ten days", replace(REFERENCE, templates=200, days=10))
    print(f"Ten times the days: {longer / fewer:.1f} times the time")


def ten_days() -> None:
    timed("reference over ten days", replace(REFERENCE, days=10))


def default_rate() -> None:
    timed("reference at the band's own rate", replace(REFERENCE, rate_hz=0))


def repeats_found(work: Workload) -> tuple[int, int]:
    """How many planted repeats are events of their own master, and how many other events there are."""
    work.prepare()
    work.scan("--set", "associate.max_false_per_year=365")
    out = work.folder / "events.csv"
    out.unlink(missing_ok=True)
    reprise("export", work.run, "--format", "csv", "--out", out)

    def rows(file: Path, master: str) -> list[tuple[str, float]]:
        return [
            (row[master].split("-")[0], datetime.fromisoformat(row["time"]).timestamp())
            for row in csv.DictReader(file.read_text().splitlines())
        ]

    events, planted = rows(out, "master_id"), rows(work.folder / "planted.csv", "id")
    found = sum(any(m == n and abs(s - t) < 0.5 for n, t in events) for m, s in planted)
    return found, len(events) - found


def idc() -> None:
    """Half a day with 2,000 templates, scaled by the tasks' processor time; and what the band finds."""
    work = replace(REFERENCE, rate_hz=0, settings=WIDE_BAND)
    timed("one whitened band", work, "--end", "2020-01-02T12:00")
    cores = sum(work.manifest()["totals"]["cpu_s"].values()) / (12 * 3600)
    cores *= IDC_TEMPLATES / work.templates
    print(
        f"IDC load: {cores:.3f} cores for real time, {math.ceil(cores * 8766):,} core-hours per archive year"
    )
    weak = Workload(templates=100, rate_hz=0, weakest_snr=0.1)
    for name, settings in (("one whitened band", WIDE_BAND), ("the four bands", FOUR_BANDS)):
        found, others = repeats_found(replace(weak, settings=settings))
        print(f"{name}: {found} of {weak.repeats_per_day} weak repeats, and {others} other events")


def small() -> None:
    """An hour at one station with one master, from starting Java to the finished tables."""
    folder = WORK / "senin"
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in SENIN.items():
        (folder / f"{name}.csv").write_text(text)
    seconds = []
    for _ in range(5):
        shutil.rmtree(folder / "run", ignore_errors=True)
        start = time.perf_counter()
        reprise(
            *("scan", "--archive", HERE.parents[1] / "shared/data/senin/data.mseed"),
            *(word for name in SENIN for word in (f"--{name}", folder / f"{name}.csv")),
            *("--set", "associate.min_stations=1", "--out", folder / "run"),
        )
        seconds.append(time.perf_counter() - start)
    print(f"One hour at one station: {median(seconds):.1f} s")


def estimates() -> None:
    """What `--dry-run` says, with its own time, against what the scan then takes."""
    for name, work in (
        ("reference", REFERENCE),
        ("one whitened band", replace(REFERENCE, rate_hz=0, settings=WIDE_BAND)),
        ("10 templates, 30 days", Workload(templates=10, days=30, repeats_per_day=10, rate_hz=0)),
    ):
        work.prepare()
        start = time.perf_counter()
        printed = reprise(
            *("scan", "--archive", work.folder / "waveforms", "--templates", work.bank, "--dry-run")
        )
        own = time.perf_counter() - start
        said = printed.split("would take roughly ")[1].split(" on ")[0]
        print(f"{name}: estimated {said} plus {own:.0f} s, took {work.scan():.0f} s", flush=True)


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "growth": growth,
        "ten-days": ten_days,
        "default-rate": default_rate,
        "idc": idc,
        "small": small,
        "estimates": estimates,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    for name in parser.parse_args().parts:
        parts[name]()


if __name__ == "__main__":
    main()
