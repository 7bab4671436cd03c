package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.List;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * A trace of which only a summary of every few lags is kept.
 *
 * @param highest each cell's highest value
 * @param sizes the sum of the values' sizes, in groups of cells
 * @param values whole only for a form with crests
 * @param between what turns the sum of two neighbouring values into the height between them; 0
 *     without crests
 * @param stretches as a {@link Trace}'s, in lags
 */
public record Cells(
    Form form,
    float[] highest,
    float[] sizes,
    BlockOrder values,
    float between,
    List<Trace.Stretch> stretches) {
  static final int GROUP = 4;

  /**
   * What the cells hold.
   *
   * @param lags those of one cell
   * @param eitherSign whether a cell's highest value is taken by size
   * @param crests whether it is also sought halfway to each next lag, and single values can be
   *     looked up afterwards. That takes either sign.
   */
  public record Form(int lags, boolean eitherSign, boolean crests) {
    static final Form SINGLE = new Form(1, false, false);

    /** The one form with crests. */
    public static final Form CRESTS = new Form(4, true, true);

    /** The groups of cells whose sizes are summed. */
    Form groups() {
      return new Form(lags == 1 ? 1 : GROUP * lags, eitherSign, crests);
    }

    /** The cells that hold any of some lags. */
    public Span covering(Span span) {
      return new Span(span.from() / lags, (span.to() + lags - 1) / lags);
    }

    /** The cells that begin among some lags. Spans that abut share none. */
    public Span beginningIn(Span span) {
      return new Span((span.from() + lags - 1) / lags, (span.to() + lags - 1) / lags);
    }
  }

  static Cells of(Form form, int lags, int hop) {
    Span all = new Span(0, lags);
    return new Cells(
        form,
        new float[form.covering(all).to()],
        new float[form.groups().covering(all).to()],
        new BlockOrder(lags, hop),
        0,
        List.of());
  }

  /** The same arrays, for a template's trace. That varies from lag to lag as the template does. */
  Cells reusedFor(Wavefield template) {
    float gain =
        form.crests
            ? (float) (1 / Math.sqrt(2 + 2 * Math.max(-0.9, template.neighbourCorrelation())))
            : 0;
    return new Cells(form, highest, sizes, values, gain, List.of());
  }

  /**
   * The mean size of the values at some lags, from the groups that lie wholly among them if any do.
   */
  public double meanSize(Span lags) {
    Form groups = form.groups();
    Span inner = new Span(groups.beginningIn(lags).from(), lags.to() / groups.lags);
    Span used = inner.length() > 0 ? inner : groups.covering(lags);
    return Simd.best().absSum(sizes, used.from(), used.length())
        / (inner.length() > 0 ? inner.length() * groups.lags : lags.length());
  }

  void clear(Span lags) {
    Span cells = form.covering(lags);
    Arrays.fill(highest, cells.from(), cells.to(), -1);
    Span groups = form.groups().covering(lags);
    Arrays.fill(sizes, groups.from(), groups.to(), 0);
  }

  /** Enters the sums at some lags. */
  void add(Span lags) {
    float[] sums = values.sums;
    int groupLags = form.groups().lags;
    for (int lag = lags.from(); lag < lags.to(); ) {
      int cell = lag / form.lags;
      int group = lag / groupLags;
      for (int end = Math.min(lags.to(), (cell + 1) * form.lags); lag < end; lag++) {
        float size = Math.abs(sums[lag]);
        float height = form.eitherSign ? size : sums[lag];
        if (form.crests) {
          boolean atEnd = lag == lags.from() || lag == lags.to() - 1;
          float pair = Math.abs(sums[lag] + sums[Math.min(lag + 1, lags.to() - 1)]);
          height = Math.max(height, between * (atEnd ? Math.max(pair, 2 * size) : pair));
        }
        highest[cell] = Math.max(highest[cell], height);
        sizes[group] += size;
      }
    }
  }

  /** Leaves the sums as they are. */
  void scale(Span lags, float factor) {
    values.scaleLanes(lags, factor);
    Span cells = form.covering(lags);
    Simd.best().scale(highest, cells.from(), factor, highest, cells.from(), cells.length());
    Span groups = form.groups().covering(lags);
    Simd.best().scale(sizes, groups.from(), factor, sizes, groups.from(), groups.length());
  }
}
