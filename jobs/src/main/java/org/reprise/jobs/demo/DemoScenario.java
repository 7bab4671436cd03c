package org.reprise.jobs.demo;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import org.reprise.catalog.event.CatalogEvent;
import org.reprise.catalog.geo.GeoPoint;
import org.reprise.jobs.demo.synthetic.Scenario;
import org.reprise.jobs.demo.synthetic.Source;

/** Six hours at four invented arrays, with masters, repeats, decoys and gaps. */
final class DemoScenario {
  private static final long SEED = 1;
  private static final Instant MIDNIGHT = Instant.parse("2024-03-01T00:00:00Z");
  private static final Duration LENGTH = Duration.ofHours(6);
  private static final GeoPoint REGION = new GeoPoint(52, 68);

  /** Nearest first. The last has the outage. */
  private static final List<String> ARRAYS = List.of("ALDR", "BRCH", "CEDR", "DOGW");

  private static final double[] ARRAY_DISTANCES_DEG = {6.5, 8.5, 10.5, 13};
  private static final double[] ARRAY_AZIMUTHS_DEG = {20, 205, 110, 295};

  private static final int MASTERS = 4;
  private static final int REPEATS = 60;
  private static final int DECOYS = 8;
  private static final double MAX_OFFSET_KM = 3;

  /** A magnitude whose signal is as large as the noise. */
  private static final double NOISE_MAGNITUDE = 2.2;

  /** Everything has a slot of its own, so that no two signals overlap at an array. */
  private static final Duration SLOT = Duration.ofSeconds(290);

  private static final int JITTER_MILLIS = 120_000;

  private final Random random = new Random(SEED);
  private final Scenario scenario = new Scenario(SEED, MIDNIGHT.minus(LENGTH.dividedBy(2)), LENGTH);
  private final List<Planted> planted = new ArrayList<>();
  private final List<Decoy> decoys = new ArrayList<>();

  DemoScenario() {
    addArrays();
    Instant beforeMidnight = originThatStraddlesMidnight();
    Deque<Instant> times = slotsAround(beforeMidnight);
    List<Source> masters = addMasters(times);
    addRepeat(1, masters.get(0), beforeMidnight, 2);
    List<Double> snrs = new ArrayList<>(logSpaced(10, 1.1, 13));
    snrs.addAll(logSpaced(0.95, 0.42, 36));
    snrs.addAll(logSpaced(0.38, 0.2, 10));
    for (int i = 0; i < snrs.size(); i++) {
      addRepeat(i + 2, masters.get(i % MASTERS), times.remove(), snrs.get(i));
    }
    for (int i = 0; i < DECOYS; i++) {
      addDecoy(i, masters.get(i % MASTERS), times.remove());
    }
    addGaps();
    planted.sort(Comparator.comparing(Planted::originTime));
    decoys.sort(Comparator.comparing(Decoy::originTime));
  }

  Scenario scenario() {
    return scenario;
  }

  List<Planted> planted() {
    return planted;
  }

  List<Decoy> decoys() {
    return decoys;
  }

  private void addArrays() {
    for (int i = 0; i < ARRAYS.size(); i++) {
      double km = ARRAY_DISTANCES_DEG[i] * GeoPoint.KM_PER_DEGREE;
      double azimuthRad = Math.toRadians(ARRAY_AZIMUTHS_DEG[i]);
      GeoPoint centre = REGION.moved(km * Math.sin(azimuthRad), km * Math.cos(azimuthRad));
      scenario.array(ARRAYS.get(i), centre, 9, 3, 40);
    }
  }

  /** One array hears it before midnight and two after. At the second, midnight cuts the P wave. */
  private Instant originThatStraddlesMidnight() {
    Instant onset = scenario.onset(source("probe", MIDNIGHT, REGION, 0), ARRAYS.get(1));
    Duration travel = Duration.between(MIDNIGHT, onset);
    return MIDNIGHT.minus(travel).minusSeconds(3).truncatedTo(ChronoUnit.MILLIS);
  }

  /** Shuffled origin times for everything but the event in the middle slot. */
  private Deque<Instant> slotsAround(Instant middle) {
    int count = MASTERS + REPEATS + DECOYS;
    List<Instant> times = new ArrayList<>();
    for (int slot = -count / 2; slot < count / 2; slot++) {
      if (slot != 0) {
        int jitter = random.nextInt(JITTER_MILLIS) - JITTER_MILLIS / 2;
        times.add(middle.plus(SLOT.multipliedBy(slot)).plusMillis(jitter));
      }
    }
    Collections.shuffle(times, random);
    return new ArrayDeque<>(times);
  }

  /** The first two are neighbours with similar waveforms, and so compete for the same repeats. */
  private List<Source> addMasters(Deque<Instant> times) {
    Source first = source("M1", times.remove(), REGION, 3.7);
    List<Source> masters =
        List.of(
            first,
            first.repeat("M2", times.remove(), 3.5).offsetKm(3, 2).similarity(0.7),
            source("M3", times.remove(), REGION.moved(70, -45), 3.8),
            source("M4", times.remove(), REGION.moved(-55, 60), 3.6));
    for (Source master : masters) {
      scenario.master(master);
      planted.add(describe(master, master));
    }
    return masters;
  }

  /** The further a repeat is from its master, the less alike their waveforms. */
  private void addRepeat(int number, Source master, Instant time, double snr) {
    double km = MAX_OFFSET_KM * random.nextDouble();
    double azimuthRad = 2 * Math.PI * random.nextDouble();
    Source repeat =
        master
            .repeat(String.format(Locale.ROOT, "R%02d", number), time, magnitudeOf(snr))
            .offsetKm(km * Math.sin(azimuthRad), km * Math.cos(azimuthRad))
            .similarity(0.98 - 0.05 * km);
    scenario.event(repeat);
    planted.add(describe(repeat, master));
  }

  /**
   * The differences are well over the f-k screen's 0.04 s/km, yet small enough for a 3 km array to
   * stack the waves in the lower bands. Every set reaches three arrays even during the outage.
   */
  private void addDecoy(int index, Source master, Instant time) {
    String id = "D" + (index + 1);
    double differenceSPerKm = (60 + 5 * index) / 1000.0;
    List<String> arrays = index % 3 == 0 ? ARRAYS.subList(0, 3) : ARRAYS;
    Source imitated = master.repeat(id, time, magnitudeOf(4));
    for (String array : arrays) {
      double signed = random.nextBoolean() ? differenceSPerKm : -differenceSPerKm;
      scenario.planeWave(scenario.decoyOf(imitated, array, signed));
    }
    decoys.add(new Decoy(id, master.event().id(), time, arrays, differenceSPerKm));
  }

  private void addGaps() {
    scenario
        .gap("ALDR4", MIDNIGHT.minusSeconds(8000), Duration.ofMinutes(25))
        .gap("BRCH7", MIDNIGHT.minusSeconds(600), Duration.ofMinutes(15))
        .gap("CEDR2", MIDNIGHT.plusSeconds(2000), Duration.ofSeconds(30))
        .gap("CEDR9", MIDNIGHT.plusSeconds(7000), Duration.ofMinutes(40))
        .gap("DOGW", MIDNIGHT.plusSeconds(4200), Duration.ofMinutes(15));
  }

  private static Source source(String id, Instant time, GeoPoint epicentre, double magnitude) {
    return Source.of(
        new CatalogEvent(id, time, epicentre, 5, magnitude),
        Math.pow(10, magnitude - NOISE_MAGNITUDE));
  }

  private static double magnitudeOf(double snr) {
    return Math.rint(100 * (NOISE_MAGNITUDE + Math.log10(snr))) / 100;
  }

  private static Planted describe(Source source, Source master) {
    CatalogEvent event = source.event();
    return new Planted(
        event.id(),
        master.event().id(),
        event.time(),
        Objects.requireNonNull(event.magnitude()),
        event.epicentre().distanceKm(master.event().epicentre()),
        source.snr(),
        event.id().equals(master.event().id()));
  }

  private static List<Double> logSpaced(double first, double last, int count) {
    List<Double> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      values.add(first * Math.pow(last / first, i / (count - 1.0)));
    }
    return values;
  }
}
