package org.reprise.dsp.trigger;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A summit of a trace.
 *
 * @param position in samples, with its fraction
 * @param height its size, whatever its sign
 */
public record Crest(double position, double height) {
  /**
   * What five samples a cycle can hide. A low ripple between deep troughs would fit a far higher
   * cosine.
   */
  private static final double MOST_GAIN = 1 / Math.cos(Math.PI / 5);

  /**
   * The maxima of {@code sign} times the trace that are above zero and not at its ends, the highest
   * first.
   */
  public static List<Crest> all(float[] trace, int sign) {
    List<Crest> crests = new ArrayList<>();
    for (int i = 1; i + 1 < trace.length; i++) {
      float value = sign * trace[i];
      if (value > 0 && value > sign * trace[i - 1] && value >= sign * trace[i + 1]) {
        Summit summit = Summit.through(trace[i - 1], trace[i], trace[i + 1]);
        crests.add(new Crest(i + summit.fraction(), value * Math.min(MOST_GAIN, summit.gain())));
      }
    }
    crests.sort(Comparator.comparingDouble(crest -> -crest.height));
    return crests;
  }

  public static Optional<Crest> highest(float[] trace, int sign) {
    return all(trace, sign).stream().findFirst();
  }
}
