package org.reprise.dsp.condition;

import java.util.ArrayList;
import java.util.List;
import org.reprise.dsp.series.SampleGrid;

/** One channel's raw samples, spliced and cleaned, with what was found wrong on the way. */
public record Recording(List<Run> runs, List<Defect> defects) {
  public static Recording of(List<Packet> packets) {
    List<Defect> defects = new ArrayList<>();
    List<Run> runs = Splicer.splice(Versions.highest(packets, defects::add), defects::add);
    for (Run run : runs) {
      Repairs.bridgeGaps(run, defects::add);
      Plateaus.mask(run, defects::add);
      Ramps.mask(run, defects::add);
      Repairs.removeSpikes(run, defects::add);
    }
    return new Recording(runs, defects);
  }

  /** The channel at {@code count} points of a grid, from index {@code first} on. */
  public Resampled resample(SampleGrid grid, long first, int count) {
    return Resampler.resample(runs, grid, first, count);
  }
}
