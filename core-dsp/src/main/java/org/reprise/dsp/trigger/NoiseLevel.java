package org.reprise.dsp.trigger;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.reprise.dsp.correlate.Cells;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The standard deviation of a correlation trace, block by block. It is the median over all blocks,
 * allowing for the channels that work, or a block's own where that is higher, as in a coda or a
 * burst of noise.
 */
public record NoiseLevel(List<Block> blocks) {
  /** Blocks are this many templates long, so that a repeat's own side lobes hardly raise one. */
  private static final int TEMPLATES_PER_BLOCK = 8;

  /** Gives a level to about 3%. */
  private static final int BLOCK_LAGS = 2048;

  /** A block must exceed the median by this much to be told from it. */
  private static final double MARGIN = 1.06;

  /** The standard deviation of normal values over the mean of their sizes. */
  private static final double SIGMA_PER_SIZE = Math.sqrt(Math.PI / 2);

  /** Lags of one level. */
  public record Block(Span lags, int channels, double sigma) {}

  public static NoiseLevel of(Trace trace, int templateLength) {
    return of(
        trace.stretches(),
        lags -> Simd.best().absSum(trace.values(), lags.from(), lags.length()) / lags.length(),
        templateLength,
        1);
  }

  /**
   * Of a trace that has one lag in {@code step}. The blocks last as long as the whole trace's
   * would.
   */
  public static NoiseLevel ofDecimated(Cells trace, int templateLength, int step) {
    return of(trace.stretches(), trace::meanSize, templateLength, step);
  }

  /** In lags, as the whole trace's. */
  public static NoiseLevel of(Cells cells, int templateLength) {
    return ofDecimated(cells, templateLength, 1);
  }

  private static NoiseLevel of(
      List<Trace.Stretch> stretches,
      ToDoubleFunction<Span> meanSize,
      int templateLength,
      int step) {
    int size = Math.max(BLOCK_LAGS, TEMPLATES_PER_BLOCK * templateLength) / step;
    List<Block> own = new ArrayList<>();
    for (Trace.Stretch stretch : stretches) {
      Span lags = stretch.lags();
      long count = Math.max(1, lags.length() / size);
      for (long b = 0; b < count; b++) {
        Span part =
            new Span(
                lags.from() + (int) (b * lags.length() / count),
                lags.from() + (int) ((b + 1) * lags.length() / count));
        own.add(new Block(part, stretch.channels(), SIGMA_PER_SIZE * meanSize.applyAsDouble(part)));
      }
    }
    if (own.isEmpty()) {
      return new NoiseLevel(own);
    }
    Block longest = Collections.max(own, Comparator.comparingInt(block -> block.lags.length()));
    Predicate<Block> tells =
        block -> 4 * block.lags.length() >= Math.min(BLOCK_LAGS / step, longest.lags.length());
    double ofOneChannel =
        new Median()
            .evaluate(
                own.stream()
                    .filter(tells)
                    .mapToDouble(block -> block.sigma * Math.sqrt(block.channels))
                    .toArray());
    return new NoiseLevel(
        own.stream()
            .map(
                block ->
                    new Block(
                        block.lags,
                        block.channels,
                        Math.max(
                            Float.MIN_NORMAL,
                            tells.test(block)
                                ? Math.max(
                                    block.sigma / MARGIN, ofOneChannel / Math.sqrt(block.channels))
                                : ofOneChannel
                                    / Math.sqrt(Math.min(block.channels, longest.channels)))))
            .toList());
  }

  /** The blocks within some lags, counted from the first of those. */
  public NoiseLevel within(Span lags) {
    List<Block> own = new ArrayList<>(2);
    for (int b = blockAt(lags.from());
        b < blocks.size() && blocks.get(b).lags.from() < lags.to();
        b++) {
      Block block = blocks.get(b);
      Span part = block.lags.within(lags);
      if (part.length() > 0) {
        own.add(
            new Block(
                new Span(part.from() - lags.from(), part.to() - lags.from()),
                block.channels,
                block.sigma));
      }
    }
    return new NoiseLevel(own);
  }

  /** For a trace that is some lags later, and some times as large. */
  public NoiseLevel moved(int lags, double factor) {
    return new NoiseLevel(
        blocks.stream()
            .map(
                block ->
                    new Block(
                        new Span(block.lags.from() + lags, block.lags.to() + lags),
                        block.channels,
                        factor * block.sigma))
            .toList());
  }

  /** Counted in cells instead of lags. */
  public NoiseLevel in(Cells.Form cells) {
    return new NoiseLevel(
        blocks.stream()
            .map(block -> new Block(cells.beginningIn(block.lags), block.channels, block.sigma))
            .filter(block -> block.lags.length() > 0)
            .toList());
  }

  /** At a lag at which a channel works. */
  public double at(int lag) {
    return blocks.get(blockAt(lag)).sigma;
  }

  private int blockAt(int lag) {
    int low = 0;
    for (int high = blocks.size() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (lag < blocks.get(middle).lags.to()) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  public double lowest() {
    return blocks.stream().mapToDouble(Block::sigma).min().orElse(0);
  }

  /**
   * How many standard deviations of a normal variable are as unlikely as a coefficient. It is
   * {@code cc / sigma} for a small one, and more as the coefficient nears 1, which chance cannot
   * reach.
   */
  public static double significance(double cc, double sigma) {
    return Math.sqrt(-Math.log(Math.max(1e-4, 1 - cc * cc))) / sigma;
  }
}
