package org.reprise.catalog.station;

import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * How a channel turns ground motion into counts, apart from the size of its gain. What the metadata
 * does not say is null.
 *
 * @param azimuthDeg clockwise from north
 * @param dipDeg down from the horizontal, so -90 is up
 * @param reversed whether the gain is negative
 */
public record Instrument(
    @Nullable Double azimuthDeg,
    @Nullable Double dipDeg,
    boolean reversed,
    @Nullable Response response)
    implements Serializable {
  public static final Instrument UNKNOWN = new Instrument(null, null, false, null);

  public boolean hasOrientation() {
    return azimuthDeg != null || dipDeg != null;
  }

  /** With another's orientation and response, where it has none. */
  Instrument or(Instrument other) {
    Instrument oriented = hasOrientation() ? this : other;
    return new Instrument(
        oriented.azimuthDeg,
        oriented.dipDeg,
        reversed,
        response == null ? other.response : response);
  }

  public Instrument withPolarity(boolean isReversed) {
    return new Instrument(azimuthDeg, dipDeg, isReversed, response);
  }

  /**
   * East, north and up of the motion that gives positive counts; from the code where the metadata
   * is silent. A level Z or an upright N or E is a converter's mistake.
   */
  public Optional<Vector3D> direction(ChannelId id) {
    boolean vertical = Components.isVertical(id);
    String code = id.channel().toUpperCase(Locale.ROOT);
    boolean level = code.endsWith("N") || code.endsWith("E");
    double dip =
        dipDeg == null || (vertical && dipDeg == 0) || (level && Math.abs(dipDeg) == 90)
            ? (vertical ? -90 : 0)
            : dipDeg;
    double azimuth =
        azimuthDeg != null
            ? azimuthDeg
            : Math.abs(dip) == 90 || code.endsWith("N") ? 0 : code.endsWith("E") ? 90 : Double.NaN;
    return Double.isNaN(azimuth)
        ? Optional.empty()
        : Optional.of(
            new Vector3D(Math.toRadians(90 - azimuth), Math.toRadians(-dip))
                .scalarMultiply(reversed ? -1 : 1));
  }
}
