"""A synthetic local network: ten three-component stations at 100 Hz, and masters with P and S."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import obspy
from numpy.typing import NDArray
from obspy.signal.filter import bandpass

RATE_HZ = 100
DAY = obspy.UTCDateTime("2020-01-02")
NOISE_COUNTS = 100
KM_PER_DEGREE = 111.2
SPEED_KM_S = {"P": 6.0, "S": 3.5}
COMPONENTS = {"Z": "P", "N": "S", "E": "S"}
MASTER_SNR = 20
MASTER_SPACING_S = 40

# East and north in km.
STATIONS = {
    f"S{n}": ((20 + 3 * n) * math.sin(2.4 * n), (20 + 3 * n) * math.cos(2.4 * n)) for n in range(10)
}


@dataclass(frozen=True)
class Event:
    master: int
    time: obspy.UTCDateTime
    snr: float


def hypocentre(master: int) -> list[float]:
    random = np.random.default_rng(master)
    return [float(km) for km in random.uniform((-10, -10, 5), (10, 10, 15))]


def travel_s(master: int, station: str, phase: str) -> float:
    return math.dist(hypocentre(master), (*STATIONS[station], 0)) / SPEED_KM_S[phase]


def wavelet(master: int, channel: int, late_s: float) -> NDArray[np.float64]:
    """Five seconds of a decaying train of 2-15 Hz. Its first two have the RMS that noise of 1 has in that band."""
    random = np.random.default_rng((master, channel))
    seconds = np.arange(5 * RATE_HZ) / RATE_HZ
    train = bandpass(random.normal(size=len(seconds)), 2, 15, RATE_HZ) * np.exp(-seconds / 1.5)
    train *= math.sqrt(13 / (RATE_HZ / 2)) / train[: 2 * RATE_HZ].std()
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(len(train), 1 / RATE_HZ) * late_s)
    return np.fft.irfft(np.fft.rfft(train) * delay)


def write_waveforms(
    folder: Path, start: obspy.UTCDateTime, seconds: int, events: list[Event]
) -> None:
    folder.mkdir(parents=True)
    channels = [(station, component) for station in STATIONS for component in COMPONENTS]
    for number, (station, component) in enumerate(channels):
        samples = np.random.default_rng((seconds, number)).normal(size=seconds * RATE_HZ)
        for event in events:
            onset_s = event.time - start + travel_s(event.master, station, COMPONENTS[component])
            first = int(onset_s * RATE_HZ)
            train = wavelet(event.master, number, onset_s - first / RATE_HZ)
            samples[first : first + len(train)] += event.snr * train
        header = {"network": "XX", "station": station, "channel": f"HH{component}"}
        trace = obspy.Trace(
            np.rint(NOISE_COUNTS * samples).astype(np.int32),
            {**header, "starttime": start, "sampling_rate": RATE_HZ},
        )
        trace.write(
            str(folder / f"{trace.id}.D.{start.year}.{start.julday:03}"), "MSEED", encoding="STEIM2"
        )


def write(folder: Path, masters: int, repeats: int, weakest_snr: float) -> None:
    """The masters lie on the day before their repeats, which go up to ten times the noise."""
    first = DAY - 86_400
    listed = [Event(m, first + 120 + MASTER_SPACING_S * m, MASTER_SNR) for m in range(masters)]
    write_waveforms(folder / "masters", first, 240 + MASTER_SPACING_S * masters, listed)
    random = np.random.default_rng(1)
    planted = [
        Event(
            int(random.integers(masters)),
            DAY + 150 + 86_000 * r / repeats + random.uniform(0, 5),
            weakest_snr * (10 / weakest_snr) ** random.uniform(),
        )
        for r in range(repeats)
    ]
    write_waveforms(folder / "waveforms", DAY, 86_400, planted)

    def table(name: str, header: str, rows: list[str]) -> None:
        (folder / name).write_text("\n".join([header, *rows, ""]))

    def place(east: float, north: float) -> str:
        return f"{north / KM_PER_DEGREE},{east / KM_PER_DEGREE}"

    table("stations.csv", "station,lat,lon", [f"{s},{place(*at)}" for s, at in STATIONS.items()])
    table(
        "masters.csv",
        "id,time,latitude,longitude,depth,mag",
        [
            f"M{e.master},{e.time},{place(*hypocentre(e.master)[:2])},{hypocentre(e.master)[2]},2"
            for e in listed
        ],
    )
    table(
        "picks.csv",
        "event_id,station,phase,time",
        [
            f"M{e.master},{station},{phase},{e.time + travel_s(e.master, station, phase)}"
            for e in listed
            for station in STATIONS
            for phase in SPEED_KM_S
        ],
    )
    table("planted.csv", "id,time", [f"M{e.master}-{r},{e.time}" for r, e in enumerate(planted)])
