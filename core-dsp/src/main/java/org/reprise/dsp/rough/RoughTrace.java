package org.reprise.dsp.rough;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import org.reprise.dsp.correlate.BlockOrder;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.DirectStatistic;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Lanczos;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;
import org.reprise.dsp.trigger.NoiseLevel;
import org.reprise.dsp.trigger.Peak;
import org.reprise.dsp.trigger.PeakPicker;
import org.reprise.dsp.trigger.Peaks;

/**
 * A template's first pass. Where it comes near a threshold the statistic is summed directly, and
 * only those values are picked. The noise level is the first pass's. For the {@code sigma} trigger.
 */
public final class RoughTrace implements Peaks {
  /** A peak is looked at if its rough height is this share of the threshold. */
  private static final double GATE = 0.84;

  /**
   * A strong match loses more to the first pass than a weak one does, so any above this is looked
   * at.
   */
  private static final double HIGHEST_GATE = 0.5;

  private static final int REACH = Lanczos.REACH;

  /** The interpolation's taps for a half and a quarter of a sample before and after. */
  private static final double[] SHIFTS = {-0.5, -0.25, 0.25, 0.5};

  private static final float[][] TAPS =
      Arrays.stream(SHIFTS).mapToObj(Lanczos::taps).toArray(float[][]::new);

  private final Cells cells;
  private final BlockOrder rough;
  private final NoiseLevel roughNoise;
  private final float[] around = new float[2 * REACH + 1];
  private final int step;
  private final DirectStatistic direct;
  private final Trace exact;
  private final NoiseLevel noise;

  /** The least that a sample can be of the summit beside it. */
  private final double leastShare;

  /** The same for a cell's highest value. */
  private final double leastCellShare;

  RoughTrace(
      Cells cells,
      NoiseLevel roughNoise,
      int step,
      IntToDoubleFunction scale,
      DirectStatistic direct,
      float[] workSpace) {
    this.cells = cells;
    this.rough = cells.values();
    this.roughNoise = roughNoise;
    this.step = step;
    this.direct = direct;
    this.exact = new Trace(workSpace, direct.stretches());
    double halfStep = Math.PI * step * Decimation.rmsCycles(direct.template());
    this.leastShare = Math.max(0.3, Math.cos(halfStep));
    this.leastCellShare = 0.95 * Math.cos(halfStep / 2);
    Map<Integer, Double> scales = new HashMap<>();
    int all = direct.template().channels().length;
    this.noise =
        new NoiseLevel(
            roughNoise.blocks().stream()
                .map(
                    block -> {
                      Span lags = new Span(step * block.lags().from(), step * block.lags().to());
                      int middle = lags.from() + lags.length() / 2;
                      double factor =
                          scales.computeIfAbsent(
                              block.channels() == all ? -1 : middle,
                              unused -> scale.applyAsDouble(middle));
                      return new NoiseLevel.Block(lags, block.channels(), factor * block.sigma());
                    })
                .toList());
  }

  @Override
  public List<Peak> pick(PeakPicker picker, Span wanted) {
    return summits(picker.minSnr(), picker.either() ? 0 : 1, wanted).stream()
        .flatMap(lag -> picker.pick(exact, noise, new Span(lag, lag + 1)).stream())
        .toList();
  }

  @Override
  public List<Peak> pickMirrored(PeakPicker picker, Span wanted, double leastSigmas) {
    return summits(Math.max(picker.minSnr(), leastSigmas), -1, wanted).stream()
        .flatMap(
            lag -> picker.pickMirrored(exact, noise, new Span(lag, lag + 1), leastSigmas).stream())
        .toList();
  }

  /** The lags of the exact extremes of a sign, or with 0 of either, that may be so high. */
  private SortedSet<Integer> summits(double sigmas, int sign, Span wanted) {
    SortedSet<Integer> lags = new TreeSet<>();
    Simd simd = Simd.best();
    Span near = new Span(wanted.from() / step - 2, wanted.to() / step + 3);
    for (NoiseLevel.Block block : roughNoise.blocks()) {
      double gate = Math.min(HIGHEST_GATE, GATE * sigmas * block.sigma());
      float level = (float) (gate * leastShare);
      Span own = block.lags().within(near);
      float cellLevel = (float) (gate * leastCellShare);
      Span some = cells.form().covering(own);
      int width = cells.form().lags();
      for (int cell = simd.firstAbove(cells.highest(), some.from(), some.to(), cellLevel, false);
          cell < some.to();
          cell = simd.firstAbove(cells.highest(), cell + 1, some.to(), cellLevel, false)) {
        for (int k = Math.max(own.from(), cell * width);
            k < Math.min(own.to(), (cell + 1) * width + 1);
            k++) {
          float value = rough.at(k);
          int side = value > 0 ? 1 : -1;
          double position =
              side == -sign || side * value <= level ? Double.NaN : crestAbove(k, side, gate);
          if (!Double.isNaN(position)) {
            lags.add(direct.climb((int) Math.round(position * step), side, exact.values()));
          }
        }
      }
    }
    return lags.subSet(wanted.from(), Math.max(wanted.from(), wanted.to()));
  }

  /** Where the rough trace is highest beside a sample; NaN if that is no extreme, or too low. */
  private double crestAbove(int k, int side, double gate) {
    if (k < REACH || k + REACH >= rough.lags()) {
      return k;
    }
    double best = side * rough.at(k);
    float before = side * rough.at(k - 1);
    float after = side * rough.at(k + 1);
    if (before > best || after > best) {
      return Double.NaN;
    }
    for (int i = 0; i < around.length; i++) {
      around[i] = rough.at(k - REACH + i);
    }
    double position = k;
    int first = before > after ? 0 : 2;
    for (int s = first; s < first + 2; s++) {
      float value = 0;
      for (int i = 0; i <= 2 * REACH; i++) {
        value += TAPS[s][i] * around[i];
      }
      if (side * value > best) {
        best = side * value;
        position = k + SHIFTS[s];
      }
    }
    return best > gate ? position : Double.NaN;
  }
}
