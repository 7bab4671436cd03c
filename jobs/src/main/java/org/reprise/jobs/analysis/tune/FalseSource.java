package org.reprise.jobs.analysis.tune;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.associate.Buckets;

/**
 * Which trials count a point's false events.
 *
 * @param slides how many are made; 0 for a network
 * @param reversed whether there is a scan with reversed templates
 * @param sampled whether the scan kept a sample of chance. At a station that is only the tail,
 *     which serves under a limit on the false rate.
 */
record FalseSource(int slides, boolean reversed, boolean sampled) implements Serializable {
  static final int REVERSED = -2;

  /** None if nothing can tell. */
  List<Integer> trialsFor(Settings point) {
    if (slides > 0 && point.associate().minStations() > 1) {
      return IntStream.rangeClosed(1, slides).boxed().toList();
    }
    return reversed
        ? List.of(REVERSED)
        : sampled && (slides == 0 || point.associate().maxFalsePerYear() > 0)
            ? List.of(Buckets.SAMPLED)
            : List.of();
  }
}
