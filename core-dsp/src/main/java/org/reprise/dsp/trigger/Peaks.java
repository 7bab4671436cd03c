package org.reprise.dsp.trigger;

import java.util.List;
import org.reprise.dsp.correlate.Trace;
import org.reprise.dsp.series.Span;

/** Where a template's peaks come from: its whole trace, or a first pass. */
public interface Peaks {
  /** As {@link PeakPicker#pick}. */
  List<Peak> pick(PeakPicker picker, Span wanted);

  /** As {@link PeakPicker#pickMirrored}. */
  List<Peak> pickMirrored(PeakPicker picker, Span wanted, double leastSigmas);

  /** Those of a whole trace. */
  record Exact(Trace trace, NoiseLevel noise) implements Peaks {
    @Override
    public List<Peak> pick(PeakPicker picker, Span wanted) {
      return picker.pick(trace, noise, wanted);
    }

    @Override
    public List<Peak> pickMirrored(PeakPicker picker, Span wanted, double leastSigmas) {
      return picker.pickMirrored(trace, noise, wanted, leastSigmas);
    }
  }
}
