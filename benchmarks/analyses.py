"""What coverage, tuning, relocation and the report cost. Needs .ci/requirements.txt and Chromium."""

import argparse
import random
import re
import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import duckdb
import numpy as np
from playwright.sync_api import sync_playwright
from scipy.spatial import cKDTree
from workload import HERE, WORK, reprise

FOLDER = WORK / "analyses"
DEMO = FOLDER / "demo"
DATA = HERE.parent.parent / "shared/data"
EARTH_KM = 6371


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def pairs() -> None:
    """The whole command against SciPy's tree and count alone."""
    files = sorted(DATA.glob("catalogues/ncss-*.csv.gz"))
    rows = duckdb.execute(
        "select latitude, longitude from read_csv(?, encoding='latin-1', strict_mode=false) where latitude <> 0",
        [list(map(str, files))],
    ).fetchall()
    north, east = np.radians(rows).T
    points = np.c_[np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    chords = 2 * np.sin(np.array([10, 20, 30, 40, 50]) / EARTH_KM / 2)
    one = FOLDER / "one.csv"
    one.write_text("id,time,latitude,longitude\na,2000-01-01,1,1\n")

    def count() -> None:
        tree = cKDTree(points)
        tree.count_neighbors(tree, chords)

    def cover(*catalog: Path) -> None:
        reprise("coverage", "--catalog", *catalog, "--out", FOLDER / "coverage", java="-Xmx2g")

    turns = [
        [seconds(a) for a in (count, partial(cover, one), partial(cover, *files))] for _ in range(3)
    ]
    theirs, start_up, ours = map(median, zip(*turns, strict=True))
    print(
        f"{len(points):,} events: cKDTree {theirs:.1f} s; coverage {ours:.1f} s, of which start-up"
        f" {start_up:.1f} s; {(ours - start_up) / theirs:.2f} times"
    )


def grid() -> None:
    """On the demo's data scanned so low that association has much to do."""
    data, run = DEMO / "input", FOLDER / "low"
    reprise(
        *("scan", "--archive", data / "waveforms", "--stations", data / "stations.xml"),
        *("--catalog", data / "planted.csv", "--config", data / "reprise.toml", "--out", run),
        *("--set", "detect.min_cc=0.1", "--set", "detect.min_snr=2", "--set", "template.min_snr=0"),
    )
    one = seconds(lambda: reprise("associate", run))
    swept = seconds(
        lambda: reprise(
            *("tune", run, "--reference", data / "planted.csv", "--out", FOLDER / "tuning"),
            *("--grid", "detect.min_cc=" + ",".join(str(n / 100) for n in range(10, 40, 3))),
            *("--grid", "detect.min_snr=" + ",".join(str(n / 10) for n in range(20, 40, 2))),
            *("--grid", "associate.min_stations=3,4"),
        )
    )
    arrivals = len(duckdb.read_parquet(str(run / "arrivals/*.parquet")))
    print(
        f"{arrivals:,} arrivals: associate {one:.1f} s; 200 points with ten time shifts"
        f" {swept:.1f} s, {swept / one:.1f} times"
    )


def relocate(count: int) -> tuple[float, int]:
    """One family at eight stations, each event tied to eight others. Seconds and MB of heap."""
    draw = random.Random(1)
    turns = np.arange(8) * np.pi / 4
    sites = 3 * np.c_[np.cos(turns), np.sin(turns)]
    times = [
        np.hypot(*(sites - [draw.gauss(0, 0.01), draw.gauss(0, 0.01)]).T) * 111.195 / 3.5
        + [draw.gauss(0, 0.01) for _ in sites]
        for _ in range(count)
    ]
    (FOLDER / "station.dat").write_text(
        "".join(f"S{s} {a + 1:.5f} {b + 1:.5f}\n" for s, (a, b) in enumerate(sites))
    )
    (FOLDER / "events.csv").write_text(
        "id,time,latitude,longitude,depth\n"
        + "".join(f"{e},2000-01-01,1,1,5\n" for e in range(count))
    )
    with (FOLDER / "dt.cc").open("w") as out:
        for event in range(1, count):
            for other in draw.sample(range(event), min(8, event)):
                out.write(f"# {event} {other} 0\n")
                out.writelines(
                    f"S{s} {dt:.4f} 1 Lg\n" for s, dt in enumerate(times[event] - times[other])
                )
    log = FOLDER / "gc.log"
    taken = seconds(
        lambda: reprise(
            *("relocate", "--dtcc", FOLDER / "dt.cc", "--catalog", FOLDER / "events.csv"),
            *("--stations", FOLDER / "station.dat", "--out", FOLDER / "relocation"),
            java=f"-Xmx1g -Xlog:gc:file={log}::filecount=0",
        )
    )
    placed = duckdb.read_parquet(str(FOLDER / "relocation/locations/*.parquet"))
    if len(placed.filter("flag is null and family = 1")) != count:
        raise SystemExit("not every event was placed")
    return taken, max(map(int, re.findall(r"->(\d+)M", log.read_text())))


def family() -> None:
    for count in (1000, 10_000):
        taken, heap = relocate(count)
        print(f"{count:,} events in one family: {taken:.1f} s, at most {heap} MB after collection")


def report() -> None:
    """The demo's run, with copies of its events added up to a million."""
    run = FOLDER / "million"
    shutil.rmtree(run, ignore_errors=True)
    shutil.copytree(DEMO, run, ignore=shutil.ignore_patterns("input", "report"))
    duckdb.execute(
        """create or replace table copies as
           select * replace (strftime(origin_time, '%Y%m%dT%H%M%S-') || md5(event_id || origin_time)[:8] as event_id)
           from (select e.* replace (origin_time + to_hours(6 * i) as origin_time, cc_sum * random() as cc_sum,
                   magnitude + random() - 0.5 as magnitude, false as is_master)
                 from read_parquet(?) e, range(1, 20000) t(i) order by 2 limit 1000000)""",
        [str(run / "events/*.parquet")],
    )
    duckdb.table("copies").write_parquet(str(run / "events/part-99999.parquet"))
    written = seconds(lambda: reprise("report", run, "--best", 0, java="-Xmx1g"))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        steps: dict[str, Callable[[], object]] = {
            "opens": lambda: page.goto((run / "report/index.html").as_uri()),
            "sorts": lambda: page.click("button[value=cc_sum]"),
            "filters": lambda: page.fill("[name=magnitude]", "3"),
            "searches": lambda: page.fill("[name=text]", "2030-05"),
        }
        print(f"A million events: written in {written:.0f} s")
        for name, step in steps.items():
            taken = seconds(step) + seconds(lambda: page.inner_text("#count"))
            print(f"  {name} in {taken:.2f} s. {page.inner_text('#count')}")


def main() -> None:
    parts = {"pairs": pairs, "grid": grid, "family": family, "report": report}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(parts))
    names = parser.parse_args().parts
    reprise("demo", "--out", DEMO)
    for name in names:
        parts[name]()


if __name__ == "__main__":
    main()
