"""How many requests a scan makes of S3 for each station-day, when its run is stored there.

The archive is on the local disk, so that only the run's requests count. The last line is JSON.
"""

import argparse
import json
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import local_s3
from archive_scale import scan_arguments, write_days, write_masters

RUN = "run"


def per_station_day(requests: list[local_s3.Request], station_days: int) -> dict[str, float]:
    counts = {"all": len(requests)} | dict(sorted(Counter(r.verb for r in requests).items()))
    return {verb: round(count / station_days, 2) for verb, count in counts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--launcher", type=Path, default=local_s3.ROOT / "reprise", help="of the build to measure"
    )
    parser.add_argument("--days", type=int, default=40, help="at each of five stations")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch, local_s3.bucket() as bucket:
        write_days(Path(scratch), range(options.days), minutes=3)
        write_masters(Path(scratch), 1)
        command = [options.launcher.absolute(), *scan_arguments(Path(scratch), bucket.url(RUN))]
        bucket.requests.clear()
        # The number of cores decides how the work is divided, and so how many files it makes.
        subprocess.run([*command, "--spark", "local[2]"], env=bucket.environment, check=True)
        requests = list(bucket.requests)
        days = json.loads(bucket.read(f"{RUN}/run.json"))["totals"]["station_days"]

    state = [request for request in requests if request.touches(f"{RUN}/state")]
    counts = {"total": per_station_day(requests, days), "state": per_station_day(state, days)}
    print(json.dumps({"station_days": days, "requests_per_station_day": counts}))


if __name__ == "__main__":
    main()
