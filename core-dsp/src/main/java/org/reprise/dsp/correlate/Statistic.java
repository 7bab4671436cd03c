package org.reprise.dsp.correlate;

import java.io.Serializable;

/**
 * How channels are combined into one coefficient.
 *
 * @param root the N of {@link Kind#NTH_ROOT}
 */
public record Statistic(Kind kind, int root) implements Serializable {
  public static final Statistic STACK = new Statistic(Kind.STACK, 1);
  public static final Statistic JOINT = new Statistic(Kind.JOINT, 1);

  /** Fisher's z is infinite at 1, where one channel would outvote all others. */
  static final float FISHER_LIMIT = 0.9999f;

  /** The statistics. */
  public enum Kind {
    /** The mean of the channels' coefficients (Gibbons and Ringdal 2006, eq. 10). */
    STACK,
    /** One coefficient over all channels laid end to end (Bobrov, Kitov and Zerbo, Fig. 3). */
    JOINT,
    /** The hyperbolic tangent of the mean of Fisher's z. */
    FISHER,
    /** The Nth power of the mean of the signed Nth roots. */
    NTH_ROOT,
    /** The mean of C|C|. */
    SIGNED_SQUARE
  }

  public boolean isLinear() {
    return kind == Kind.STACK || kind == Kind.JOINT;
  }

  /** What one channel's coefficient adds to the sum. Zero maps to zero. */
  double term(double cc) {
    return switch (kind) {
      case STACK, JOINT -> cc;
      case FISHER -> {
        double held = Math.max(-FISHER_LIMIT, Math.min(FISHER_LIMIT, cc));
        yield 0.5 * Math.log((1 + held) / (1 - held));
      }
      case NTH_ROOT -> Math.copySign(Math.pow(Math.abs(cc), 1.0 / root), cc);
      case SIGNED_SQUARE -> cc * Math.abs(cc);
    };
  }

  /** The statistic from the mean of the terms. */
  double ofMean(double mean) {
    return switch (kind) {
      case STACK, JOINT, SIGNED_SQUARE -> mean;
      case FISHER -> 1 - 2 / (Math.exp(2 * mean) + 1);
      case NTH_ROOT -> {
        double power = mean;
        for (int i = 1; i < root; i++) {
          power *= Math.abs(mean);
        }
        yield power;
      }
    };
  }
}
