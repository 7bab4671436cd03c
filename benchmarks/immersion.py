"""An archive of real Alpine Fault events, scaled down into the real noise of their stations."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import obspy
import obspy.signal.filter
from numpy.typing import NDArray

Samples = NDArray[np.float64]

RATE_HZ = 100
START = obspy.UTCDateTime("2014-01-01")
STATIONS = ("EORO", "GCSZ", "LABE", "WHYM", "WV03", "WV04", "WZ04", "WZ11")

# The master, and two other large events that the same stations recorded: a close repeat, and a
# neighbour whose arrivals differ by up to 0.15 s.
MASTER = "a9"
OTHERS = ("a21", "a5")

MASTER_AT_S = 100
FIRST_COPY_S = 300
SPACING_S = 30
SIGNAL_S = 16
FADE_S = 1

# Sizes against the master, in magnitude units, and how many copies of each event have each.
SIZES = tuple(round(-0.8 - 0.15 * step, 2) for step in range(15))
COPIES_PER_SIZE = 8

# A stretch without copies follows. It is as long again, and gives the false counts.
PLANTED_S = len(OTHERS) * len(SIZES) * COPIES_PER_SIZE * SPACING_S
LENGTH_S = FIRST_COPY_S + 2 * PLANTED_S


@dataclass(frozen=True)
class Copy:
    event: str
    origin_s: float
    size: float


@dataclass(frozen=True)
class Archive:
    """`picks` are seconds after the master's origin time, by station and phase."""

    folder: Path
    copies: list[Copy]
    picks: dict[tuple[str, str], float]
    magnitude: float


def recordings(data: Path, events: dict[str, Any]) -> dict[str, dict[str, tuple[Samples, float]]]:
    """By event and channel, the samples and how long before the origin time they start."""
    found: dict[str, dict[str, tuple[Samples, float]]] = {name: {} for name in events}
    for file in sorted((data / "waveforms").rglob("2013-*")):
        for trace in obspy.read(file):
            for name, event in events.items():
                lead = obspy.UTCDateTime(event["time"]) - trace.stats.starttime
                if trace.stats.station in STATIONS and 30 < lead < 60 and trace.data.std() > 0:
                    trace.detrend().filter("highpass", freq=0.7).resample(RATE_HZ, window=None)
                    found[name][trace.id] = (trace.data, lead)
    return found


def faded(samples: Samples) -> Samples:
    """With ends whose power adds up to a constant where two pieces overlap."""
    ramp = np.sin(np.pi / 2 * (np.arange(FADE_S * RATE_HZ) + 0.5) / (FADE_S * RATE_HZ))
    window: Samples = np.concatenate([ramp, np.ones(len(samples) - 2 * len(ramp)), ramp[::-1]])
    return window * samples


def noise(pieces: list[Samples], random: np.random.Generator) -> Samples:
    """The pieces in random order and sign, as often as it takes."""
    out = np.zeros((LENGTH_S + 60) * RATE_HZ)
    at = 0
    while at < LENGTH_S * RATE_HZ:
        piece = faded(pieces[random.integers(len(pieces))][random.integers(5 * RATE_HZ) :])
        out[at : at + len(piece)] += random.choice([-1, 1]) * piece
        at += len(piece) - FADE_S * RATE_HZ
    return out[: LENGTH_S * RATE_HZ]


def signal(recording: tuple[Samples, float]) -> Samples:
    """From a fade before the origin time on."""
    samples, lead = recording
    first = round((lead - FADE_S) * RATE_HZ)
    return faded(samples[first : first + SIGNAL_S * RATE_HZ])


def rms(samples: Samples) -> float:
    """Where these events stand far above the noise."""
    return float(obspy.signal.filter.bandpass(samples, 5, 20, RATE_HZ).std())


def write(data: Path, folder: Path) -> Archive:
    with (data / "reference.csv").open() as file:
        events = {row["id"]: row for row in csv.DictReader(file)}
    recorded = recordings(data, events)
    master = recorded[MASTER]
    event = events[MASTER]
    shared = set(master).intersection(*(recorded[name] for name in OTHERS))
    picks = master_picks(data, event, {channel.split(".")[1] for channel in shared})
    channels = sorted(channel for channel in shared if (channel.split(".")[1], "P") in picks)
    # An event's own size is the median ratio of its amplitudes to the master's.
    own = {
        name: np.median([rms(signal(recorded[name][c])) / rms(signal(master[c])) for c in channels])
        for name in OTHERS
    }
    random = np.random.default_rng(1)
    kinds = [(name, size) for name in OTHERS for size in SIZES] * COPIES_PER_SIZE
    copies = [
        Copy(kinds[k][0], FIRST_COPY_S + SPACING_S * slot, kinds[k][1])
        for slot, k in enumerate(random.permutation(len(kinds)))
    ]

    (folder / "waveforms").mkdir(parents=True, exist_ok=True)
    for channel in channels:
        before = [r[channel] for r in recorded.values() if channel in r]
        pieces = [samples[3 * RATE_HZ : round((lead - 3) * RATE_HZ)] for samples, lead in before]
        # One seed per station keeps its components together.
        seed = STATIONS.index(channel.split(".")[1])
        trace = noise(pieces, np.random.default_rng(seed))
        for name, origin_s, factor in [(MASTER, MASTER_AT_S, 1)] + [
            (c.event, c.origin_s, 10**c.size / own[c.event]) for c in copies
        ]:
            first = round((origin_s - FADE_S) * RATE_HZ)
            trace[first : first + SIGNAL_S * RATE_HZ] += factor * signal(recorded[name][channel])
        codes = zip(("network", "station", "location", "channel"), channel.split("."), strict=True)
        header = {**dict(codes), "starttime": START, "sampling_rate": RATE_HZ}
        obspy.Trace(trace.astype(np.float32), header).write(
            str(folder / "waveforms" / channel), format="MSEED"
        )

    (folder / "masters.csv").write_text(
        "id,time,latitude,longitude,depth,mag\n"
        f"M,{START + MASTER_AT_S},{event['latitude']},{event['longitude']},{event['depth']},{event['mag']}\n"
    )
    (folder / "picks.csv").write_text(
        "event_id,station,phase,time\n"
        + "".join(f"M,{s},{p},{START + MASTER_AT_S + t}\n" for (s, p), t in picks.items())
    )
    return Archive(folder, copies, picks, float(event["mag"]))


def master_picks(data: Path, event: Any, stations: set[str]) -> dict[tuple[str, str], float]:
    """The catalogue's; where one phase lacks, it follows from the other at a ratio of 1.7."""
    time = obspy.UTCDateTime(event["time"])
    (listed,) = [
        e for e in obspy.read_events(data / "masters.xml") if abs(e.origins[0].time - time) < 1
    ]
    picks = {
        (pick.waveform_id.station_code, pick.phase_hint): pick.time - time
        for pick in listed.picks
        if pick.phase_hint in ("P", "S") and pick.waveform_id.station_code in stations
    }
    for (station, phase), seconds in list(picks.items()):
        other, ratio = ("S", 1.7) if phase == "P" else ("P", 1 / 1.7)
        picks.setdefault((station, other), seconds * ratio)
    return picks
