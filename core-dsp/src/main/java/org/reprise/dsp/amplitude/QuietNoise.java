package org.reprise.dsp.amplitude;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.reprise.dsp.condition.BandPass;
import org.reprise.dsp.series.Series;
import org.reprise.dsp.series.Span;
import org.reprise.dsp.simd.Simd;

/**
 * The level of the noise before a signal, from its quieter parts, so that an earlier event does not
 * count as noise.
 */
public final class QuietNoise {
  /** Pieces of this many cycles of the bandwidth have 32 degrees of freedom. */
  private static final double CYCLES_PER_PIECE = 16;

  private static final double LONGEST_PIECE_SECONDS = 4;
  private static final double LONGEST_SECONDS = 60;
  private static final int MOST_PIECES = 100;

  /** The lower quartile of a normal variable, in standard deviations. */
  private static final double QUARTILE = -0.6745;

  private QuietNoise() {}

  private static double pieceSeconds(BandPass band) {
    return Math.min(LONGEST_PIECE_SECONDS, CYCLES_PER_PIECE / band.widthHz());
  }

  /** How far back it looks. */
  public static double seconds(BandPass band) {
    return Math.min(LONGEST_SECONDS, MOST_PIECES * pieceSeconds(band));
  }

  /** The mean square of the noise before a sample; empty without a whole piece of real data. */
  public static OptionalDouble power(Series series, int end, BandPass band) {
    int piece = Math.max(2, band.grid().samples(pieceSeconds(band)));
    int first = end - band.grid().samples(seconds(band));
    float[] x = series.samples();
    double[] powers = new double[Math.max(0, (end - first) / piece)];
    int count = 0;
    for (int from = end - piece; from >= first; from -= piece) {
      if (series.stretchAround(from, piece).isPresent()) {
        powers[count++] = Simd.best().dot(x, from, x, from, piece) / piece;
      }
    }
    powers = Arrays.copyOf(powers, count);
    Arrays.sort(powers);
    if (powers.length == 0) {
      return OptionalDouble.empty();
    }
    // What the quartile of steady noise is to its mean, after Wilson and Hilferty.
    double variance = 1 / (9 * Math.max(1, band.widthHz() * pieceSeconds(band)));
    double share =
        powers.length < 4 ? 1 : Math.pow(1 - variance + QUARTILE * Math.sqrt(variance), 3);
    double power = powers[powers.length / 4] / share;
    return power > 0 ? OptionalDouble.of(power) : OptionalDouble.empty();
  }

  /**
   * The RMS of the signal's loudest half piece over that of the noise. For a band 2 Hz wide that is
   * 4 s.
   */
  public static double ratio(Series series, Span signal, double noisePower, BandPass band) {
    double seconds = Math.min(LONGEST_PIECE_SECONDS, CYCLES_PER_PIECE / 2 / band.widthHz());
    return Math.sqrt(
        SignalToNoise.loudestPower(series.samples(), signal, band.grid().samples(seconds))
            / noisePower);
  }
}
