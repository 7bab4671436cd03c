"""Reprise against itself: more days, more templates, and the IDC's load. Needs only Python."""

import argparse
import math
import resource
from collections.abc import Callable
from dataclasses import replace

from workload import REFERENCE, Workload

IDC_TEMPLATES = 20_000 * 7

# One whitened band over the IDC's four, with the longest of their windows.
IDC = replace(REFERENCE, repeats_per_day=0, high_hz=6, rate_hz=0, whiten=True)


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
    """A day of noise with 2,000 templates, scaled by the tasks' processor time."""
    timed("0.8-6 Hz", IDC, "--set", "detect={trigger='sigma',min_cc=0}")
    seconds = sum(IDC.manifest()["totals"]["cpu_s"].values())
    cores = seconds / 86_400 * IDC_TEMPLATES / IDC.templates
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
