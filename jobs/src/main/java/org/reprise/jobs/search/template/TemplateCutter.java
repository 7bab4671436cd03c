package org.reprise.jobs.search.template;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.event.Pick;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.geo.Offset;
import org.reprise.catalog.input.Times;
import org.reprise.catalog.station.Calibration;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Inventory;
import org.reprise.catalog.time.TimeSpan;
import org.reprise.catalog.traveltime.Phases;
import org.reprise.dsp.amplitude.SignalToNoise;
import org.reprise.dsp.condition.Processing;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.jobs.archive.index.Extent;
import org.reprise.jobs.archive.index.StationMap;
import org.reprise.jobs.platform.console.Words;
import org.reprise.jobs.platform.settings.Band;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.search.prepare.ChannelHealth;
import org.reprise.jobs.search.prepare.Filtered;
import org.reprise.jobs.search.prepare.StationData;
import org.reprise.jobs.search.prepare.StationReader;

/** Cuts the templates of one station, a master at a time. */
public final class TemplateCutter {
  /** A window may start this far from the reference point's, by moveout or by its own pick. */
  public static final double MAX_MOVEOUT_SECONDS = 60;

  private static final double PN_KM_PER_S = 8;

  private final Settings settings;
  private final StationMap stations;
  private final Inventory inventory;
  private final Station station;
  private final StationReader reader;
  private final Map<String, Optional<GeoPoint>> sites = new HashMap<>();
  private final double runInSeconds;

  public TemplateCutter(
      Storage storage,
      Settings settings,
      Inventory inventory,
      Station station,
      List<Extent> extents) {
    this.settings = settings;
    this.stations = new StationMap(settings);
    this.inventory = inventory;
    this.station = station;
    this.reader = new StationReader(storage, stations, station.station(), extents);
    this.runInSeconds =
        settings.bands().stream()
            .mapToDouble(band -> processing(band).runInSeconds())
            .max()
            .orElseThrow();
    for (Extent extent : extents) {
      ChannelId recorded = ChannelId.parse(extent.channel());
      ChannelId id = stations.rename(recorded, extent.start());
      sites.putIfAbsent(id.station(), position(List.of(recorded, id), extent.start()));
    }
  }

  private Processing processing(Band band) {
    return band.processing(settings.preprocess());
  }

  private Optional<GeoPoint> position(List<ChannelId> ids, Instant time) {
    return ids.stream().flatMap(id -> inventory.position(id, time).stream()).findFirst();
  }

  /** Masters should come in order of time, so that each file is read once. */
  public Cut cut(Master master, List<Pick> picks) {
    List<Skip> skips = new ArrayList<>();
    Map<String, Optional<Onset>> byPhase = new HashMap<>();
    Function<String, Optional<Onset>> onsetOf =
        phase -> byPhase.computeIfAbsent(phase, p -> Onset.of(master, picks, station, sites, p));
    Optional<Double> distance =
        station.position().map(master.epicentre()::distanceDeg).or(() -> roughDistanceDeg(onsetOf));
    if (distance.isEmpty()) {
      skips.add(
          Skip.ofStation(
              master.masterId(),
              station.station(),
              "no_coordinates",
              "there is no pick, and no --stations metadata that places the station"));
      return new Cut(master.masterId(), List.of(), skips);
    }
    double distanceDeg = distance.get();
    Map<Band, Onset> onsets = new LinkedHashMap<>();
    for (Band band : settings.bands()) {
      if (band.covers(distanceDeg)) {
        onsetOf
            .apply(band.phase())
            .ifPresentOrElse(
                onset -> onsets.put(band, onset),
                () ->
                    skips.add(
                        skip(
                            master,
                            band,
                            null,
                            "no_phase",
                            "no pick, and ak135 has no such phase at this distance")));
      }
    }
    if (onsets.isEmpty()) {
      if (skips.isEmpty()) {
        skips.add(
            Skip.ofStation(
                master.masterId(),
                station.station(),
                "distance",
                "no band is set for " + Words.fixed(distanceDeg, 1) + " degrees"));
      }
      return new Cut(master.masterId(), List.of(), skips);
    }
    // A later phase is judged against the noise before the first P, not against P's coda.
    boolean onlyP = onsets.keySet().stream().allMatch(band -> Phases.isFirstP(band.phase()));
    long firstNanos =
        Stream.concat(
                onsets.values().stream(), onlyP ? Stream.empty() : onsetOf.apply("P").stream())
            .mapToLong(Onset::nanos)
            .min()
            .orElseThrow();
    StationData data =
        reader.read(
            spanFor(onsets, firstNanos),
            0,
            onsets.keySet().stream().map(this::processing).toList());
    if (data.health().isEmpty()) {
      skips.add(noData(master.masterId(), station.station()));
      return new Cut(master.masterId(), List.of(), skips);
    }
    List<Template> templates = new ArrayList<>();
    onsets.forEach(
        (band, onset) ->
            cutBand(band, onset, onset.nanos() - firstNanos, data, skips)
                .ifPresent(templates::add));
    return new Cut(master.masterId(), templates, skips);
  }

  /**
   * Without coordinates, a picked travel time at about the speed of Pn is enough to choose bands.
   */
  private Optional<Double> roughDistanceDeg(Function<String, Optional<Onset>> onsetOf) {
    return settings.bands().stream()
        .flatMap(band -> onsetOf.apply(band.phase()).stream())
        .map(
            onset ->
                (onset.nanos() - Times.nanos(onset.master().originTime()))
                    / 1e9
                    * PN_KM_PER_S
                    / GeoPoint.KM_PER_DEGREE)
        .map(degrees -> Math.max(0, Math.min(180, degrees)))
        .min(Comparator.naturalOrder());
  }

  static Skip noData(String masterId, String station) {
    return Skip.ofStation(
        masterId, station, "no_data", "the archive has nothing from this station at that time");
  }

  private TimeSpan spanFor(Map<Band, Onset> onsets, long firstNanos) {
    TimeSpan span = new TimeSpan(firstNanos, firstNanos);
    for (Map.Entry<Band, Onset> entry : onsets.entrySet()) {
      Band band = entry.getKey();
      Onset onset = entry.getValue();
      double moveout =
          Math.min(
              MAX_MOVEOUT_SECONDS,
              1
                  + sites.entrySet().stream()
                      .mapToDouble(
                          site ->
                              Math.abs(
                                      onset.nanosAt(site.getKey(), site.getValue()) - onset.nanos())
                                  / 1e9)
                      .max()
                      .orElse(0));
      span =
          span.union(
              new TimeSpan(firstNanos, onset.nanos())
                  .padded(
                      moveout + band.leadS() + SignalToNoise.NOISE_SECONDS + runInSeconds,
                      moveout + band.lengthS() + processing(band).runOutSeconds()));
    }
    return span;
  }

  private record Measured(Template.Window window, OptionalDouble snr) {}

  private Optional<Template> cutBand(
      Band band, Onset onset, long afterFirstNanos, StationData data, List<Skip> skips) {
    Master master = onset.master();
    List<Measured> cut = new ArrayList<>();
    List<Skip> lost = new ArrayList<>();
    for (ChannelId id : data.health().keySet()) {
      cutChannel(band, onset, afterFirstNanos, data, id, lost).ifPresent(cut::add);
    }
    if (cut.isEmpty()) {
      skips.add(skip(master, band, null, lost.get(0).reason(), lost.get(0).detail()));
      return Optional.empty();
    }
    double minSnr = settings.template().minSnr();
    double[] snrs = cut.stream().flatMapToDouble(c -> c.snr().stream()).sorted().toArray();
    Double snr =
        snrs.length == 0 ? null : (snrs[(snrs.length - 1) / 2] + snrs[snrs.length / 2]) / 2;
    if (snr != null && snr <= minSnr) {
      skips.add(skip(master, band, null, "low_snr", lowSnr(snr)));
      return Optional.empty();
    }
    // An array on the margin keeps all its channels; one that is far worse than the rest goes.
    double channelMin = snr == null ? 0 : Math.min(minSnr, snr / 2);
    List<Template.Window> windows = new ArrayList<>();
    for (Measured channel : cut) {
      if (channel.snr().orElse(channelMin) < channelMin) {
        lost.add(
            skip(
                master,
                band,
                channel.window().channel(),
                "low_snr",
                lowSnr(channel.snr().getAsDouble())));
      } else {
        windows.add(channel.window());
      }
    }
    skips.addAll(lost);
    return Optional.of(
        new Template(
            master.masterId(),
            station.station(),
            band.phase(),
            band.name(),
            processing(band),
            master.originTime(),
            Times.ofMicros(Math.floorDiv(onset.nanos(), 1000)),
            onset.picked(),
            station.position().map(master.epicentre()::distanceDeg).orElse(Double.NaN),
            onset.azimuthDeg(),
            onset.slowness(),
            snr,
            windows));
  }

  private String lowSnr(double snr) {
    return "signal-to-noise ratio "
        + Words.fixed(snr, 1)
        + "; template.min_snr is "
        + settings.template().minSnr();
  }

  private Optional<Measured> cutChannel(
      Band band,
      Onset onset,
      long afterFirstNanos,
      StationData data,
      ChannelId id,
      List<Skip> lost) {
    BiFunction<String, String, Optional<Measured>> leaveOut =
        (reason, detail) -> {
          lost.add(skip(onset.master(), band, id, reason, detail));
          return Optional.empty();
        };
    Instant time = Times.ofNanos(onset.nanos());
    List<ChannelId> ids = data.metadataIds(id, time, stations);
    Optional<GeoPoint> site = position(ids, time);
    if (site.isEmpty() && station.position().isPresent()) {
      return leaveOut.apply("no_coordinates", "the station metadata does not place " + id);
    }
    Filtered filtered = data.in(processing(band));
    OptionalDouble rateHz =
        Objects.requireNonNull(data.health().get(id)).runs().stream()
            .mapToDouble(ChannelHealth.RunSpan::rateHz)
            .max();
    if (rateHz.isPresent() && !filtered.processing().filter().fits(rateHz.getAsDouble())) {
      return leaveOut.apply(
          "above_nyquist",
          "the band reaches the Nyquist frequency of data at "
              + Words.fixed(rateHz.getAsDouble(), 1)
              + " Hz");
    }
    long nanos = onset.nanosAt(id.station(), site);
    if (Math.abs(nanos - onset.nanos()) / 1e9 > MAX_MOVEOUT_SECONDS) {
      return leaveOut.apply(
          "moveout", "the phase arrives over a minute from its time at the station's centre");
    }
    SampleGrid grid = filtered.processing().grid();
    int c = filtered.channels().indexOf(id);
    int from = filtered.indexAt(nanos - TimeSpan.nanos(band.leadS()));
    int length = Math.max(2, grid.samples(band.lengthS()));
    if (c < 0 || filtered.plain().get(c).stretchAround(from, length).isEmpty()) {
      return leaveOut.apply(
          "gap",
          "the window is not all usable data: a gap, flat or clipped samples, or filter start-up");
    }
    Series series = filtered.plain().get(c);
    float[] plain = series.window(from, length);
    float[] matched =
        filtered.processing().rmaSeconds() > 0
            ? filtered.matched().get(c).window(from, length)
            : plain;
    Offset offset =
        station.position().flatMap(centre -> site.map(centre::offsetKm)).orElse(new Offset(0, 0));
    Template.Window window =
        new Template.Window(
            id,
            filtered.first() + from,
            offset.eastKm(),
            offset.northKm(),
            Calibration.of(inventory, ids, time),
            plain,
            matched);
    int noiseEnd = from - grid.samples(afterFirstNanos / 1e9);
    return Optional.of(
        new Measured(
            window, SignalToNoise.of(series, new Span(from, from + length), noiseEnd, grid)));
  }

  private Skip skip(
      Master master, Band band, @Nullable ChannelId channel, String reason, String detail) {
    return new Skip(
        master.masterId(),
        station.station(),
        band.phase(),
        band.name(),
        channel == null ? null : channel.toString(),
        reason,
        detail);
  }
}
