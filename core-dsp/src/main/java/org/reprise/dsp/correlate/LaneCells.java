package org.reprise.dsp.correlate;

import static org.reprise.dsp.correlate.LaneFft.INDEX;
import static org.reprise.dsp.correlate.LaneFft.LANES;
import static org.reprise.dsp.correlate.LaneFft.ROW;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Sums rows of lanes up in {@link Cells}, so that only those need be put in order of time. */
final class LaneCells {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

  /** Makes every coefficient positive. Positive floats are ordered as their bits are. */
  private static final float RAISED = 2;

  private LaneCells() {}

  /**
   * Sets a row at {@code highest} for each cell of the rows, and one at {@code sizes} for each
   * group.
   */
  static void pool(float[] m, int rows, int cells, Cells.Form form, int highest, int sizes) {

    int mask = form.eitherSign() ? Integer.MAX_VALUE : -1;
    int floats = form.lags() * ROW;
    for (int cell = 0; cell < cells; cell++) {
      IntVector firstTop = IntVector.zero(IntVector.SPECIES_PREFERRED);
      IntVector secondTop = firstTop;
      FloatVector firstSize = FloatVector.zero(F);
      FloatVector secondSize = firstSize;
      for (int i = 0; i < floats; i += ROW) {
        int at = (rows + cell * floats + i) & INDEX;
        FloatVector first = FloatVector.fromArray(F, m, at);
        FloatVector second = FloatVector.fromArray(F, m, at + LANES);
        firstSize = firstSize.add(first.abs());
        secondSize = secondSize.add(second.abs());
        firstTop =
            firstTop.max(
                first
                    .reinterpretAsInts()
                    .and(mask)
                    .reinterpretAsFloats()
                    .add(RAISED)
                    .reinterpretAsInts());
        secondTop =
            secondTop.max(
                second
                    .reinterpretAsInts()
                    .and(mask)
                    .reinterpretAsFloats()
                    .add(RAISED)
                    .reinterpretAsInts());
      }
      int at = (highest + cell * ROW) & INDEX;
      firstTop.reinterpretAsFloats().sub(RAISED).intoArray(m, at);
      secondTop.reinterpretAsFloats().sub(RAISED).intoArray(m, at + LANES);
      at = (sizes + cell * ROW) & INDEX;
      firstSize.intoArray(m, at);
      secondSize.intoArray(m, at + LANES);
    }
    addFours(m, sizes, cells / Cells.GROUP);
  }

  /** The same with crests, in cells of four rows. The row after the last is read too. */
  static void poolCrests(float[] m, int rows, int cells, float between, int highest, int sizes) {
    for (int i = 0; i < cells * ROW; i += LANES) {
      int at = (rows + i + 3 * (i & -ROW)) & INDEX;
      FloatVector a = FloatVector.fromArray(F, m, at);
      FloatVector b = FloatVector.fromArray(F, m, at + ROW);
      FloatVector c = FloatVector.fromArray(F, m, at + 2 * ROW);
      FloatVector d = FloatVector.fromArray(F, m, at + 3 * ROW);
      IntVector pairs =
          a.add(b)
              .abs()
              .reinterpretAsInts()
              .max(b.add(c).abs().reinterpretAsInts())
              .max(c.add(d).abs().reinterpretAsInts())
              .max(d.add(FloatVector.fromArray(F, m, at + 4 * ROW)).abs().reinterpretAsInts());
      a = a.abs();
      b = b.abs();
      c = c.abs();
      d = d.abs();
      a.reinterpretAsInts()
          .max(b.reinterpretAsInts())
          .max(c.reinterpretAsInts().max(d.reinterpretAsInts()))
          .max(pairs.reinterpretAsFloats().mul(between).reinterpretAsInts())
          .reinterpretAsFloats()
          .intoArray(m, highest + i);
      a.add(b).add(c.add(d)).intoArray(m, sizes + i);
    }
    addFours(m, sizes, cells / Cells.GROUP);
  }

  private static void addFours(float[] m, int rows, int groups) {
    for (int i = 0; i < groups * ROW; i += LANES) {
      int at = (rows + i + 3 * (i & -ROW)) & INDEX;
      FloatVector.fromArray(F, m, at)
          .add(FloatVector.fromArray(F, m, at + ROW))
          .add(
              FloatVector.fromArray(F, m, at + 2 * ROW)
                  .add(FloatVector.fromArray(F, m, at + 3 * ROW)))
          .intoArray(m, rows + i);
    }
  }

  /** Copies one slot of some rows. For so few that is faster than transposing them. */
  static void take(float[] m, int rows, int slot, float[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      out[to + i] = m[rows + slot + i * ROW];
    }
  }
}
