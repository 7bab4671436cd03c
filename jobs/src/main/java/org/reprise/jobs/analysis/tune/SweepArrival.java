package org.reprise.jobs.analysis.tune;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Match;
import org.reprise.jobs.platform.settings.Settings;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Measures;

/** An arrival as a sweep needs it. */
record SweepArrival(
    Match match,
    double snrCc,
    @Nullable Double slownessSKm,
    @Nullable Double fkPower,
    @Nullable Double fkResolutionSKm,
    @Nullable Double beamRatio,
    @Nullable Double fProb)
    implements Measures, Serializable {
  static SweepArrival of(Arrival a) {
    return new SweepArrival(
        a.match(),
        a.snrCc(),
        a.slownessSKm(),
        a.fkPower(),
        a.fkResolutionSKm(),
        a.beamRatio(),
        a.fProb());
  }

  @Override
  public double cc() {
    return match.cc();
  }

  SweepArrival at(Match shifted) {
    return new SweepArrival(
        shifted, snrCc, slownessSKm, fkPower, fkResolutionSKm, beamRatio, fProb);
  }

  boolean passes(Settings settings) {
    return verdict(settings.detectFor(match.station()), settings.screenFor(match.station()))
        == null;
  }
}
