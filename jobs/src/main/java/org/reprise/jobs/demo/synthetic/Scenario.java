package org.reprise.jobs.demo.synthetic;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.catalog.geo.Offset;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.traveltime.Prediction;
import org.reprise.catalog.traveltime.TravelTimes;

/**
 * Stations and what they record, built up call by call. The same seed gives the same samples.
 *
 * <pre>{@code
 * Source master = Source.of(new CatalogEvent("M1", time, epicentre, 5, 3.5), 20);
 * SyntheticArchive archive =
 *     new Scenario(1, start, Duration.ofHours(1))
 *         .array("ARR", centre, 9, 3, 40)
 *         .master(master)
 *         .event(master.repeat("R1", later, 2.0).offsetKm(1, 0).similarity(0.9))
 *         .write(folder);
 * }</pre>
 *
 * Codes are up to five capitals and digits, in the network XX. Stations come before the plane waves
 * and gaps that name them.
 */
public final class Scenario {
  static final String NETWORK = "XX";

  private static final double NOISE_METRES_PER_SECOND = 1e-7;
  private static final double TYPICAL_COUNTS_PER_METRE_PER_SECOND = 1e9;
  private static final double MIN_RATE_HZ = 5;

  /** Longer than any first P takes, plus its coda. */
  private static final Duration LONGEST_REACH = Duration.ofMinutes(25);

  private final long seed;
  private final RecordedPeriod span;
  private final Map<String, GeoPoint> centres = new LinkedHashMap<>();
  private final Map<String, List<String>> arrays = new LinkedHashMap<>();
  private final Map<ChannelId, Sensor> sensors = new LinkedHashMap<>();
  private final Map<ChannelId, List<RecordedPeriod>> recorded = new LinkedHashMap<>();
  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final List<CatalogEvent> masters = new ArrayList<>();
  private final List<PlaneWave> planeWaves = new ArrayList<>();

  public Scenario(long seed, Instant start, Duration length) {
    require(length.compareTo(Duration.ZERO) > 0, "a scenario cannot last " + length);
    this.seed = seed;
    this.span = new RecordedPeriod(start, start.plus(length));
  }

  /** Vertical sensors on rings, coded NAME1 (the centre), NAME2 and so on. */
  public Scenario array(
      String name, GeoPoint centre, int elements, double apertureKm, double rateHz) {
    require(elements >= 2 && apertureKm > 0, name + " needs two elements and an aperture");
    addStation(name, centre);
    List<String> codes = new ArrayList<>();
    for (GeoPoint position : Rings.layOut(centre, elements, apertureKm)) {
      String code = name + (codes.size() + 1);
      addSensor(name, code, 'Z', position, rateHz);
      codes.add(code);
    }
    arrays.put(name, codes);
    return this;
  }

  /** A lone vertical sensor. */
  public Scenario station(String code, GeoPoint position, double rateHz) {
    addStation(code, position);
    addSensor(code, code, 'Z', position, rateHz);
    return this;
  }

  /** A lone station whose Z, N and E record independent waveforms of the same size. */
  public Scenario threeComponent(String code, GeoPoint position, double rateHz) {
    station(code, position, rateHz);
    addSensor(code, code, 'N', position, rateHz);
    addSensor(code, code, 'E', position, rateHz);
    return this;
  }

  /** Plants a source and lists it among the masters. */
  public Scenario master(Source source) {
    event(source);
    masters.add(source.event());
    return this;
  }

  /** Plants a source that the masters' catalogue lacks. */
  public Scenario event(Source source) {
    String id = source.event().id();
    require(sources.putIfAbsent(id, source) == null, "two sources are called " + id);
    return this;
  }

  public Scenario planeWave(PlaneWave wave) {
    require(centres.containsKey(wave.station()), "no station is called " + wave.station());
    planeWaves.add(wave);
    return this;
  }

  /** Leaves a span out of the files of an array, an element, a station or a dotted channel id. */
  public Scenario gap(String name, Instant from, Duration length) {
    require(length.compareTo(Duration.ZERO) > 0, "a gap cannot last " + length);
    List<ChannelId> affected =
        sensors.values().stream()
            .filter(s -> List.of(s.station(), s.id().station(), s.id().toString()).contains(name))
            .map(Sensor::id)
            .toList();
    require(!affected.isEmpty(), "no station or channel is called " + name);
    RecordedPeriod hole = new RecordedPeriod(from, from.plus(length));
    for (ChannelId id : affected) {
      recorded.put(id, spansOf(id).stream().flatMap(run -> run.without(hole).stream()).toList());
    }
    return this;
  }

  /** In the order they were added. */
  public List<ChannelId> channels() {
    return List.copyOf(sensors.keySet());
  }

  public GeoPoint position(ChannelId channel) {
    return sensor(channel).position();
  }

  /** When a source's P reaches a station's centre. */
  public Instant onset(Source source, String station) {
    double seconds = firstP(source, centre(station)).travelSeconds();
    return source.event().time().plusNanos(Math.round(seconds * 1e9));
  }

  /**
   * A wave that reaches a station when the source would, with its waveform, size and apparent
   * speed, but from another direction. Neither is planted by this call.
   *
   * @param differenceSPerKm between the two slowness vectors; positive turns it clockwise
   */
  public PlaneWave decoyOf(Source source, String station, double differenceSPerKm) {
    GeoPoint centre = centre(station);
    double slowness = firstP(source, centre).slownessSPerKm();
    require(
        Math.abs(differenceSPerKm) <= 2 * slowness,
        "no direction differs by " + differenceSPerKm + " s/km at a slowness of " + slowness);
    double turnDeg = Math.toDegrees(2 * Math.asin(differenceSPerKm / (2 * slowness)));
    double backAzimuthDeg = (centre.azimuthDeg(source.event().epicentre()) + turnDeg + 360) % 360;
    return new PlaneWave(
        station, onset(source, station), backAzimuthDeg, slowness, source.snr(), source);
  }

  /** A channel's counts from start to end, as if it had no gaps. */
  public int[] samples(ChannelId channel) {
    return samples(channel, span.from(), span.to());
  }

  /** The counts from the first sample at or after {@code from}, as if there were no gaps. */
  public int[] samples(ChannelId channel, Instant from, Instant to) {
    Sensor sensor = sensor(channel);
    long first = sensor.indexAt(from);
    double[] trace = Noise.of(seed, sensor, first, Math.toIntExact(sensor.indexAt(to) - first));
    for (Source source : sources.values()) {
      Instant origin = source.event().time();
      if (origin.isBefore(to) && origin.plus(LONGEST_REACH).isAfter(from)) {
        double onset = sensor.secondsTo(origin) + firstP(source, sensor.position()).travelSeconds();
        source.wavelet().addTo(trace, first, seed, sensor, onset, source.snr());
      }
    }
    for (PlaneWave wave : planeWaves) {
      if (wave.station().equals(sensor.station())) {
        wave.wavelet().addTo(trace, first, seed, sensor, onsetSeconds(wave, sensor), wave.snr());
      }
    }
    double noiseCounts = NOISE_METRES_PER_SECOND * sensor.countsPerMetrePerSecond();
    int[] counts = new int[trace.length];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (int) Math.rint(trace[i] * noiseCounts); // the cast clips, as a digitiser does
    }
    return counts;
  }

  /** Writes the archive into a folder, holding one channel-day in memory at a time. */
  public SyntheticArchive write(Path folder) throws IOException {
    SyntheticArchive archive =
        new SyntheticArchive(
            folder.resolve("waveforms"),
            folder.resolve("stations.xml"),
            folder.resolve("masters.csv"),
            folder.resolve("planted.csv"),
            folder.resolve("reprise.toml"));
    Files.createDirectories(archive.waveforms());
    for (Sensor sensor : sensors.values()) {
      DayFiles.write(
          archive.waveforms(),
          sensor,
          spansOf(sensor.id()),
          run -> samples(sensor.id(), run.from(), run.to()));
    }
    MetadataFiles.writeStations(archive.stations(), sensors.values(), span.from());
    MetadataFiles.writeCatalog(archive.masters(), masters);
    MetadataFiles.writeCatalog(
        archive.planted(), sources.values().stream().map(Source::event).toList());
    MetadataFiles.writeSettings(archive.settings(), arrays);
    return archive;
  }

  private double onsetSeconds(PlaneWave wave, Sensor sensor) {
    Offset offset = centre(wave.station()).offsetKm(sensor.position());
    double fromRad = Math.toRadians(wave.backAzimuthDeg());
    double nearerKm = offset.eastKm() * Math.sin(fromRad) + offset.northKm() * Math.cos(fromRad);
    return sensor.secondsTo(wave.onset()) - wave.slownessSPerKm() * nearerKm;
  }

  private static Prediction firstP(Source source, GeoPoint site) {
    CatalogEvent event = source.event();
    return TravelTimes.predict("P", event.epicentre().distanceDeg(site), event.depthKm())
        .orElseThrow(() -> new IllegalArgumentException("no P from " + event + " at " + site));
  }

  private void addStation(String name, GeoPoint centre) {
    require(centres.putIfAbsent(name, centre) == null, "two stations are called " + name);
  }

  private void addSensor(
      String station, String code, char component, GeoPoint position, double rateHz) {
    require(code.matches("[A-Z0-9]{1,5}"), code + " is not one to five capitals and digits");
    require(rateHz >= MIN_RATE_HZ, code + " needs at least " + MIN_RATE_HZ + " Hz");
    String band = rateHz >= 80 ? "H" : rateHz >= 10 ? "B" : "M";
    ChannelId id = new ChannelId(NETWORK, code, "", band + "H" + component);
    // Gains differ between channels, so that code which ignores them shows.
    int percent = new SplittableRandom(Seeds.of(seed, "gain", id.toString())).nextInt(80, 126);
    double gain = TYPICAL_COUNTS_PER_METRE_PER_SECOND * percent / 100;
    Sensor sensor = new Sensor(id, station, position, rateHz, gain, span.from());
    require(sensors.putIfAbsent(id, sensor) == null, "two channels are called " + id);
  }

  private List<RecordedPeriod> spansOf(ChannelId channel) {
    return recorded.getOrDefault(channel, List.of(span));
  }

  private Sensor sensor(ChannelId channel) {
    return lookUp(sensors, channel);
  }

  private GeoPoint centre(String station) {
    return lookUp(centres, station);
  }

  private static <K, V> V lookUp(Map<K, V> map, K name) {
    V value = map.get(name);
    if (value == null) {
      throw new IllegalArgumentException(name + " is not one of " + map.keySet());
    }
    return value;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
