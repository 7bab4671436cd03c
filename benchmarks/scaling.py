"""Reprise against itself: more days, more templates, and the IDC's load. Needs only Python."""

import argparse
import math
import resource
from collections.abc import Callable
from dataclasses import replace

from workload import REFERENCE, Workload

IDC_TEMPLATES_PER_BAND = 20_000 * 7

# The default P bands: corners in Hz, and length in seconds.
DEFAULT_BANDS = ((0.8, 2, 6.5), (1.5, 3, 5.5), (2, 4, 4.5), (3, 6, 4.5))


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


def idc() -> None:
    """Four hours of each default band with 2,000 templates, scaled by the tasks' processor time."""
    cores = 0.0
    for low, high, length in DEFAULT_BANDS:
        work = replace(REFERENCE, low_hz=low, high_hz=high, length_s=length, rate_hz=0)
        timed(f"{low}-{high} Hz", work, "--end", "2020-01-02T04:00")
        seconds = sum(work.manifest()["totals"]["cpu_s"].values())
        cores += seconds / (4 * 3600) * IDC_TEMPLATES_PER_BAND / work.templates
    print(
        f"IDC load: {cores:.2f} cores for real time, {math.ceil(cores * 8766):,} core-hours per archive year"
    )


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "growth": growth,
        "ten-days": ten_days,
        "default-rate": default_rate,
        "idc": idc,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    for name in parser.parse_args().parts:
        parts[name]()


if __name__ == "__main__":
    main()
