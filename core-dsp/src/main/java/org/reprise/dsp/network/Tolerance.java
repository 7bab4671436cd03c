package org.reprise.dsp.network;

/**
 * How far a station's peak may lie from the master's moveout, and the cells in which a first pass
 * of the sum can work with that.
 *
 * @param lags either way
 * @param cell the lags in a cell; 1 for a sum that is exact at once
 */
public record Tolerance(int lags, int cell) {
  /** Smaller cells would gain less than the second pass costs. */
  private static final int SMALLEST_CELL = 3;

  private static final int LARGEST_CELL = 16;

  public static Tolerance exact(int lags) {
    return new Tolerance(lags, 1);
  }

  /** With an odd number of cells, at least three, to the width of the running maximum. */
  public static Tolerance rough(int lags) {
    double width = 2 * lags + 1;
    int cells = Math.max(3, (int) Math.ceil(width / LARGEST_CELL) | 1);
    int cell = (int) Math.round(width / cells);
    return new Tolerance(lags, cell < SMALLEST_CELL ? 1 : cell);
  }

  public boolean isRough() {
    return cell > 1;
  }

  /** The tolerance in cells. */
  public int cells() {
    return (int) Math.round(((2.0 * lags + 1) / cell - 1) / 2);
  }

  /** The cell that begins nearest to a lag. */
  public int inCells(int lag) {
    return Math.floorDiv(lag + cell / 2, cell);
  }

  /** What noise gives at this tolerance, from what it gave in cells. */
  public TolerantTrace.Level exact(TolerantTrace.Level inCells) {
    return inCells.widened((2.0 * lags + 1) / ((2 * cells() + 1) * cell));
  }
}
