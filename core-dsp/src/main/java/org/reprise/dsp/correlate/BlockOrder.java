package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.List;
import org.reprise.dsp.series.Span;

/**
 * A trace as the kernel left it: some blocks in order of time, the others in their lanes. A reader
 * that looks at few of the values need not have them all transposed.
 */
public final class BlockOrder {
  /** The blocks that are in order of time. */
  final float[] sums;

  private final int hop;

  /** By block, where it begins in {@link #lanes}; negative if it is among the sums. */
  private final int[] starts;

  private final float[] factors;
  private float[] lanes = new float[0];
  private int stride;

  BlockOrder(int lags, int hop) {
    this.sums = new float[lags];
    this.hop = hop;
    this.starts = new int[(lags + hop - 1) / hop];
    this.factors = new float[starts.length];
    Arrays.fill(starts, -1);
  }

  /** Takes the rows of a tile, whose first block is the plan's {@code first}. */
  void keep(float[] m, int rows, int first, List<BlockPlan.Block> blocks) {
    stride = LaneFft.ROW;
    if (lanes.length == 0) {
      lanes = new float[(starts.length + stride) * hop];
    }
    System.arraycopy(m, rows, lanes, first * hop, stride * hop);
    for (int slot = 0; slot < blocks.size(); slot++) {
      starts[blocks.get(slot).start() / hop] = first * hop + slot;
      factors[blocks.get(slot).start() / hop] = 1;
    }
  }

  /** Scales the blocks in lanes that begin among some lags. */
  void scaleLanes(Span lags, float factor) {
    Arrays.fill(factors, (lags.from() + hop - 1) / hop, (lags.to() + hop - 1) / hop, factor);
  }

  public int lags() {
    return sums.length;
  }

  public float at(int lag) {
    int block = lag / hop;
    return starts[block] < 0
        ? sums[lag]
        : factors[block] * lanes[starts[block] + (lag - block * hop) * stride];
  }
}
