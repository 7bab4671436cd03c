package org.reprise.dsp.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reprise.dsp.Noise;
import org.reprise.dsp.series.SampleGrid;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;

class RecordingTest {
  private static final long START = 1_600_000_000_000_000_000L;
  private static final long SECOND = 1_000_000_000L;
  private static final SampleGrid GRID = SampleGrid.ofRate(20);
  private static final BandPass BAND = new BandPass(1, 3, 3, GRID);

  private static double ground(double seconds) {
    return 1000 * Math.sin(2 * Math.PI * 1.7 * seconds)
        + 600 * Math.cos(2 * Math.PI * 2.9 * seconds + 1);
  }

  /** Ten-second records of the ground motion. Each says truly when it starts. */
  private static List<Packet> records(
      int count, double offsetSeconds, double trueHz, double statedHz) {
    List<Packet> packets = new ArrayList<>();
    int size = (int) Math.round(10 * statedHz);
    for (int r = 0; r < count; r++) {
      double start = offsetSeconds + r * size / trueHz;
      double[] x = IntStream.range(0, size).mapToDouble(i -> ground(start + i / trueHz)).toArray();
      packets.add(new Packet(START + Math.round(start * 1e9), statedHz, x));
    }
    return packets;
  }

  private static Series filter(Recording recording, int seconds) {
    return BAND.apply(recording.resample(GRID, GRID.ceiling(START), seconds * 20));
  }

  private static void assertSame(Series actual, Series expected, double tolerance) {
    assertThat(actual.valid()).hasSize(1);
    int count = expected.samples().length - 400;
    assertThat(actual.window(300, count))
        .containsExactly(expected.window(300, count), within((float) tolerance));
  }

  private static List<Defect.Kind> kinds(Recording recording) {
    return recording.defects().stream().map(Defect::kind).distinct().toList();
  }

  private static Recording noisy(Consumer<double[]> spoil) {
    double[] x =
        Arrays.stream(Noise.white(new Random(1), 4000))
            .map(v -> Math.rint(5000 + 100 * v))
            .toArray();
    spoil.accept(x);
    return Recording.of(List.of(new Packet(START, 20, x)));
  }

  @Test
  void aStraightLineAmidNoiseIsAGap() {
    Recording recording =
        noisy(
            x ->
                IntStream.range(1000, 1200)
                    .forEach(i -> x[i] = Math.rint(x[999] + (x[1200] - x[999]) * (i - 999) / 201)));
    assertThat(kinds(recording)).containsExactly(Defect.Kind.FILLED);
    assertThat(Arrays.stream(recording.runs().get(0).samples()).filter(Double::isNaN).count())
        .isBetween(200L, 203L);
  }

  @Test
  void noiseOfUnderOneStepIsLiveInAnyUnit() {
    double[] x =
        Arrays.stream(Noise.white(new Random(1), 4000))
            .map(v -> 3e-9 * Math.rint(7 + 0.22 * v))
            .toArray();
    assertThat(Recording.of(List.of(new Packet(START, 20, x))).defects()).isEmpty();
  }

  @Test
  void aHigherVersionReplacesTheMiddleOfAnEarlierCopy() {
    double[] raw = Noise.white(new Random(1), 1000);
    double[] mended = Noise.white(new Random(2), 100);
    Recording recording =
        Recording.of(
            List.of(
                new Packet(START, 20, raw.clone(), 1),
                new Packet(START + 10 * SECOND, 20, mended, 7)));
    System.arraycopy(mended, 0, raw, 200, 100);
    assertThat(recording.runs())
        .singleElement()
        .satisfies(run -> assertThat(run.samples()).isEqualTo(raw));
    assertThat(recording.defects())
        .containsExactly(
            new Defect(Defect.Kind.CONFLICT, START + 10 * SECOND, START + 15 * SECOND));
  }

  @Test
  void theFilterIsSciPys() {
    double[] impulse = new double[400];
    impulse[1] = 1;
    Series out =
        BAND.apply(new Resampled(impulse, List.of(new Resampled.Stretch(new Span(0, 400), 20))));
    // sosfilt(butter(3, [1, 3], "band", fs=20, output="sos"), impulse)
    assertThat(out.window(1, 5))
        .containsExactly(
            new float[] {0.01809893f, 0.073285f, 0.1097069f, 0.04439049f, -0.099583f},
            within(1e-7f));
    assertThat(out.window(out.valid().get(0).from(), 100))
        .containsExactly(new float[100], within(1e-3f));
  }

  @ParameterizedTest
  @CsvSource({
    "0.013,20,20",
    "0.05,20,20",
    "0,50,50",
    "0.007,25,25",
    "0,100,100",
    "0,10,10",
    "0,39.9996,39.9996",
    "0,40.001,40"
  })
  void anyRateAndOffsetGivesTheSameSamplesAfterAnHour(
      double offset, double trueHz, double statedHz) {
    Series clean = filter(Recording.of(records(360, 0, 20, 20)), 3590);
    Recording other = Recording.of(records(360, offset, trueHz, statedHz));
    assertThat(other.defects()).isEmpty();
    assertSame(filter(other, 3590), clean, trueHz == statedHz ? 1 : 10);
  }

  @Test
  void aLargeOffsetChangesNothing() {
    List<Packet> offset = records(10, 0.003, 50, 50);
    offset.forEach(p -> Arrays.setAll(p.samples(), i -> p.samples()[i] + 2e9));
    assertSame(
        filter(Recording.of(offset), 100),
        filter(Recording.of(records(10, 0.003, 50, 50)), 100),
        1e-3);
  }

  @Test
  void shuffledAndRepeatedRecordsAreUsedOnce() {
    List<Packet> packets = records(10, 0, 20, 20);
    Recording clean = Recording.of(packets);
    packets.addAll(List.copyOf(packets.subList(2, 5)));
    packets.add(
        new Packet(
            START + 15 * SECOND, 20, Arrays.copyOfRange(clean.runs().get(0).samples(), 300, 777)));
    Collections.shuffle(packets, new Random(1));
    Recording messy = Recording.of(packets);
    assertThat(messy.runs()).hasSize(1);
    assertThat(messy.runs().get(0).samples()).isEqualTo(clean.runs().get(0).samples());
    assertThat(kinds(messy)).containsExactly(Defect.Kind.DUPLICATE);
  }

  @Test
  void ofTwoVersionsTheOneThatBeganFirstIsUsedWhole() {
    List<Packet> packets = records(10, 0, 20, 20);
    double[] clean = Recording.of(packets).runs().get(0).samples();
    for (Packet other : records(5, 23, 20, 20)) {
      Arrays.setAll(other.samples(), i -> 9000 + other.samples()[i]);
      packets.add(0, other);
    }
    Recording both = Recording.of(packets);
    assertThat(both.runs().get(0).samples()).isEqualTo(clean);
    assertThat(kinds(both)).containsExactly(Defect.Kind.CONFLICT);
    assertThat(both.defects().stream().mapToLong(d -> d.endNanos() - d.startNanos()).sum())
        .isEqualTo(50 * SECOND);
  }

  @Test
  void afterALeapSecondTheHeaderTimesHold() {
    List<Packet> packets = records(5, 0, 20, 20);
    packets.addAll(records(5, 49, 20, 20));
    assertSame(
        filter(Recording.of(packets), 95), filter(Recording.of(records(10, 0, 20, 20)), 95), 1e-2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 6})
  void gapsOfUpToFiveSamplesAreBridged(int missing) {
    List<Packet> packets = records(5, 0, 20, 20);
    packets.addAll(records(5, 50 + missing / 20.0, 20, 20));
    Recording recording = Recording.of(packets);
    assertThat(filter(recording, 100).valid()).hasSize(missing <= 5 ? 1 : 2);
    assertThat(kinds(recording))
        .isEqualTo(missing <= 5 ? List.of(Defect.Kind.SHORT_GAP) : List.of());
  }

  @ParameterizedTest
  @CsvSource({"1,1e7", "3,0", "5,-2e9"})
  void spikesAreRepaired(int length, double value) {
    Recording recording = noisy(x -> Arrays.fill(x, 2000, 2000 + length, value));
    assertThat(recording.defects())
        .containsExactly(
            new Defect(
                Defect.Kind.SPIKE,
                START + 100 * SECOND,
                START + 100 * SECOND + length * SECOND / 20));
    assertThat(recording.runs().get(0).samples()[2000]).isBetween(4500.0, 5500.0);
  }

  @Test
  void anEarthquakeIsNoSpike() {
    Recording recording =
        noisy(
            x ->
                IntStream.range(0, 600)
                    .forEach(i -> x[2000 + i] += 1e8 * Math.cos(0.9 * i) * Math.exp(-i / 20.0)));
    assertThat(recording.defects()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0,8,FLAT",
    "0,900,FLAT",
    "5010,10,FLAT",
    "-2e9,10,FLAT",
    "77,400,FLAT",
    "NaN,30,INVALID",
    "Infinity,30,INVALID"
  })
  void fillValuesAreMaskedBeforeFiltering(double value, int length, Defect.Kind kind) {
    Recording recording = noisy(x -> Arrays.fill(x, 2000, 2000 + length, value));
    assertThat(kinds(recording)).containsExactly(kind);
    int startUp = BAND.startUpSamples();
    assertThat(filter(recording, 200).valid())
        .containsExactly(new Span(startUp, 2000), new Span(2000 + length + startUp, 4000));
  }

  @Test
  void heavyClippingIsMaskedAndLightClippingIsUsed() {
    for (double limit : new double[] {200, 950}) {
      double[] x =
          IntStream.range(0, 2000)
              .mapToDouble(
                  i ->
                      Math.max(
                          -limit,
                          Math.min(limit, Math.rint(1000 * Math.sin(0.2 * i + i * i * 1e-6)))))
              .toArray();
      x[1] = 1;
      Recording recording = Recording.of(List.of(new Packet(START, 20, x)));
      assertThat(kinds(recording))
          .isEqualTo(limit < 500 ? List.of(Defect.Kind.CLIPPED) : List.of());
    }
  }

  @Test
  void aBandAboveTheNyquistFrequencyGivesNoData() {
    assertThat(filter(Recording.of(records(10, 0, 5, 5)), 100).valid()).isEmpty();
  }

  @Test
  void rmaDividesByTheCentredMean() {
    float[] x = Noise.inBand(new Random(1), 500, BAND);
    float[] out = Rma.apply(new Series(x, List.of(new Span(10, 500))), 120).samples();
    for (int at : new int[] {10, 250, 499}) {
      double mean =
          IntStream.rangeClosed(Math.max(10, at - 60), Math.min(499, at + 60))
              .mapToDouble(i -> Math.abs(x[i]))
              .average()
              .orElseThrow();
      assertThat((double) out[at]).isCloseTo(x[at] / mean, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3999})
  void aStrayFirstOrLastSampleIsRepaired(int at) {
    Recording recording = noisy(x -> x[at] = -15_000);
    assertThat(kinds(recording)).containsExactly(Defect.Kind.SPIKE);
    assertThat(recording.runs().get(0).samples()[at]).isBetween(4500.0, 5500.0);
  }
}
