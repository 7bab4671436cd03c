"""EQcorrscan's side of the comparison. Run as a script, it is one whole detection job."""

import itertools
import json
import logging
import os
import pickle
import sys
import time
import warnings
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import obspy
from eqcorrscan.core.match_filter import Template, Tribe
from eqcorrscan.utils.correlate import fftw_multi_normxcorr
from eqcorrscan.utils.pre_processing import multi_process

CORES = len(os.sched_getaffinity(0))
FILTER_ORDER = 3
GROUP_SIZES = (10, 25, 50)

logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")


@dataclass(frozen=True)
class Tuning:
    fft_len: int
    group_size: int
    cores: int = 1
    cores_outer: int = 1


def kernel_rate(tuning: Tuning, channels: int, length: int, samples: int, templates: int) -> float:
    """10^9 template-channel-samples per second, from filtered samples to stacked traces."""
    random = np.random.default_rng(1)
    ids = [f"XX.S{c}..BHZ" for c in range(channels)]
    data = {i: random.standard_normal(samples, dtype=np.float32) for i in ids}
    seconds = 0.0
    for first in range(0, templates, tuning.group_size):
        count = min(tuning.group_size, templates - first)
        bank = {i: random.standard_normal((count, length), dtype=np.float32) for i in ids}
        pads = {i: random.integers(0, 12, count).tolist() for i in ids}
        start = time.perf_counter()
        fftw_multi_normxcorr(
            bank, dict(data), pads, ids, tuning.cores, tuning.cores_outer, fft_len=tuning.fft_len
        )
        seconds += time.perf_counter() - start
    return templates * channels * (samples - length + 1) / seconds / 1e9


def tune(length: int, cores: int) -> Tuning:
    """The kernel's fastest FFT length, then group size and use of the cores."""

    def rate(tuning: Tuning) -> float:
        return kernel_rate(tuning, 2 * cores, length, 100_000, max(tuning.group_size, 20))

    shortest = 1 << length.bit_length()
    fft_len = max((Tuning(shortest << n, 20) for n in range(1, 6)), key=rate).fft_len
    threads = {(cores, 1), (1, cores)}
    return max(
        (Tuning(fft_len, size, *t) for size, t in itertools.product(GROUP_SIZES, threads)), key=rate
    )


def cut_templates(
    folder: Path, windows: list[Any], band: tuple[float, float], rate_hz: float, out: Path
) -> None:
    """Cuts the same windows from the same files, after EQcorrscan's own preprocessing."""
    day = obspy.Stream([t for f in (folder / "masters").rglob("*.D.*") for t in obspy.read(f)])
    day = multi_process(day, band[0], band[1], FILTER_ORDER, rate_hz)
    traces = {trace.id: trace for trace in day}
    streams: dict[str, Any] = {}
    for master, channel, start_ns, length_s in windows:
        trace = traces[channel]
        first = round((obspy.UTCDateTime(ns=start_ns) - trace.stats.starttime) * rate_hz)
        start, length = trace.stats.starttime + first / rate_hz, round(length_s * rate_hz)
        codes = dict(
            zip(("network", "station", "location", "channel"), channel.split("."), strict=True)
        )
        header = {**codes, "starttime": start, "sampling_rate": rate_hz}
        window = obspy.Trace(trace.data[first : first + length].astype(np.float32), header)
        streams.setdefault(master, obspy.Stream()).append(window)
    templates = [
        Template(name.lower(), stream, band[0], band[1], rate_hz, FILTER_ORDER, 86400.0, 1.0)
        for name, stream in streams.items()
    ]
    # A pickle loads many times faster than EQcorrscan's own archive format.
    out.write_bytes(pickle.dumps(templates))


def detect(
    folder: Path, templates: Path, tuning: Tuning, mean_cc: float, days: int
) -> list[tuple[str, float, float]]:
    """Each detection's template, its delay after that template in seconds, and its mean CC."""
    tribe = Tribe(pickle.loads(templates.read_bytes()))
    files = sorted((folder / "waveforms").rglob("*.D.*"), key=lambda f: f.name[-8:])
    found = []
    for _, day in itertools.islice(itertools.groupby(files, key=lambda f: f.name[-8:]), days):
        party = tribe.detect(
            obspy.Stream([trace for file in day for trace in obspy.read(file, format="MSEED")]),
            # A fixed threshold is its cheapest: MAD would add a median over every day-long trace.
            threshold=mean_cc,
            threshold_type="av_chan_corr",
            trig_int=4.0,
            overlap=None,
            make_events=False,
            process_cores=CORES,
            **asdict(tuning),
        )
        for family in party:
            start = min(trace.stats.starttime for trace in family.template.st)
            found += [
                (d.template_name.upper(), d.detect_time - start, float(d.detect_val / d.no_chans))
                for d in family
            ]
    return found


if __name__ == "__main__":
    _, archive, bank, chosen, threshold, most_days = sys.argv
    best = Tuning(**json.loads(chosen))
    json.dump(detect(Path(archive), Path(bank), best, float(threshold), int(most_days)), sys.stdout)
