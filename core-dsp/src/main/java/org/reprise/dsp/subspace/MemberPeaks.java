package org.reprise.dsp.subspace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.dsp.trigger.Peak;
import org.reprise.dsp.trigger.PeakPicker;
import org.reprise.dsp.trigger.Peaks;
import org.reprise.dsp.trigger.Sigma;
import org.reprise.dsp.trigger.Trigger;

/**
 * The peaks of a family's members at one station. Where a member's combination of the vectors comes
 * near a threshold, its own statistic is summed directly, and only those values are picked. A
 * trigger that looks around a peak sees the combination there.
 */
public final class MemberPeaks {
  /** A peak is looked at if its combination has this share of the threshold. */
  private static final double GATE = 0.8;

  private static final double HIGHEST_GATE = 0.45;

  /** No trigger fires on a peak of fewer standard deviations, whatever it measures. */
  private static final double LEAST_SIGMAS = 4;

  private static final int MOST_EXACT_LAGS = 64;

  private final BasisTraces basis;
  private final float[] work;
  private final double sine;
  private final Map<Double, int[]> loudLags = new HashMap<>();

  /** The work space is as long as the data. */
  public MemberPeaks(BasisTraces basis, int[] members, float[] work) {
    this.basis = basis;
    this.work = work;
    this.sine =
        Math.min(
            Math.sqrt(0.5), Arrays.stream(members).mapToDouble(basis::offAxis).max().orElse(0));
  }

  /** {@code shift} is the member's lag less the frame's. */
  public Peaks of(int member, int shift, DirectStatistic direct) {
    return new Peaks() {
      @Override
      public List<Peak> pick(PeakPicker picker, Span wanted) {
        return peaks(
            picker,
            wanted,
            0,
            picker.either() ? 0 : 1,
            (trace, noise, lag) -> picker.pick(trace, noise, lag));
      }

      @Override
      public List<Peak> pickMirrored(PeakPicker picker, Span wanted, double leastSigmas) {
        return peaks(
            picker,
            wanted,
            leastSigmas,
            -1,
            (trace, noise, lag) -> picker.pickMirrored(trace, noise, lag, leastSigmas));
      }

      private List<Peak> peaks(
          PeakPicker picker, Span wanted, double leastSigmas, int sign, Pick pick) {
        double sigmas =
            GATE
                * Math.max(
                    leastSigmas,
                    picker.trigger() instanceof Sigma ? picker.minSnr() : LEAST_SIGMAS);
        SortedSet<Integer> summits = new TreeSet<>();
        double spread = basis.spread(member);
        for (int lag : loud(sigmas)) {
          float value = basis.at(member, lag);
          int side = value > 0 ? 1 : -1;
          if (side != -sign
              && side * value > GATE * GATE * picker.minCc()
              && side * value > Math.min(HIGHEST_GATE, sigmas * spread * basis.noise().at(lag))
              && side * value >= side * basis.at(member, Math.max(0, lag - 1))
              && side * value > side * basis.at(member, Math.min(basis.lags() - 1, lag + 1))) {
            summits.add(direct.climb(lag + shift, side, work));
          }
        }
        if (summits.isEmpty()) {
          return List.of();
        }
        NoiseLevel noise = basis.noiseOf(member, shift);
        List<Trace.Stretch> stretches = direct.stretches();
        return summits.subSet(wanted.from(), Math.max(wanted.from(), wanted.to())).stream()
            .flatMap(
                lag ->
                    pick
                        .at(around(lag, picker.trigger(), stretches), noise, new Span(lag, lag + 1))
                        .stream())
            .toList();
      }

      private Trace around(int lag, Trigger trigger, List<Trace.Stretch> stretches) {
        Span seen =
            new Span(lag - trigger.history() - 2, lag + trigger.future() + 3)
                .within(new Span(0, work.length));
        Arrays.fill(work, seen.from(), seen.to(), 0);
        for (Trace.Stretch stretch : basis.stretches()) {
          Span own = stretch.lags().within(new Span(seen.from() - shift, seen.to() - shift));
          if (own.length() > 0) {
            basis.combine(member, own, work, own.from() + shift);
          }
        }
        int reach = 1 + Math.min(MOST_EXACT_LAGS, trigger.future()) / 2;
        for (int at = Math.max(seen.from(), lag - reach);
            at < Math.min(seen.to(), lag + reach + 1);
            at++) {
          work[at] = direct.at(at);
        }
        return new Trace(
            work,
            stretches.stream()
                .map(own -> new Trace.Stretch(own.lags().within(seen), own.channels()))
                .filter(own -> own.lags().length() > 0)
                .toList());
      }
    };
  }

  private interface Pick {
    List<Peak> at(Trace trace, NoiseLevel noise, Span lag);
  }

  /** The lags at which any member may be so many standard deviations from zero. */
  private int[] loud(double sigmas) {
    return loudLags.computeIfAbsent(
        sigmas,
        unused -> {
          basis.envelope(sine, 0, 0, work);
          IntStream.Builder lags = IntStream.builder();
          for (NoiseLevel.Block block : basis.noise().blocks()) {
            // The envelope is for the widest angle, and a member on the axis can lie above it.
            float level =
                (float)
                    (Math.sqrt(1 - sine * sine / 2)
                        * Math.min(HIGHEST_GATE, sigmas * block.sigma()));
            int end = block.lags().to();
            for (int lag = Simd.best().firstAbove(work, block.lags().from(), end, level, false);
                lag < end;
                lag = Simd.best().firstAbove(work, lag + 1, end, level, false)) {
              lags.add(lag);
            }
          }
          return lags.build().toArray();
        });
  }
}
