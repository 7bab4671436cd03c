package org.reprise.jobs.tune;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Match;
import org.reprise.jobs.run.Arrival;
import org.reprise.jobs.run.Measures;
import org.reprise.jobs.settings.Settings;

/** An arrival as a sweep needs it. */
record Swept(
    Match match,
    double snrCc,
    @Nullable Double slownessSKm,
    @Nullable Double fkPower,
    @Nullable Double fkResolutionSKm,
    @Nullable Double beamRatio,
    @Nullable Double fProb)
    implements Measures, Serializable {
  static Swept of(Arrival a) {
    return new Swept(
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

  Swept at(Match shifted) {
    return new Swept(shifted, snrCc, slownessSKm, fkPower, fkResolutionSKm, beamRatio, fProb);
  }

  boolean passes(Settings settings) {
    return verdict(settings.detectFor(match.station()), settings.screenFor(match.station()))
        == null;
  }
}
