package org.reprise.jobs.search.run;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.associate.Match;
import org.reprise.catalog.input.Times;

/** What association looks at in an arrival. */
public interface Associable {
  String arrivalId();

  String masterId();

  String station();

  String phase();

  Instant arrivalTime();

  Instant originTime();

  double cc();

  @Nullable Double rm();

  @Nullable Double azimuthDeg();

  default Match match() {
    return new Match(
        arrivalId(),
        masterId(),
        station(),
        phase(),
        Times.micros(arrivalTime()),
        Times.micros(originTime()),
        cc(),
        Objects.requireNonNullElse(rm(), Double.NaN),
        Objects.requireNonNullElse(azimuthDeg(), Double.NaN));
  }
}
