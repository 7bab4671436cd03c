package org.reprise.catalog.geo;

import java.io.Serializable;

/** A displacement in the azimuthal equidistant plane about some point. */
public record Offset(double eastKm, double northKm) implements Serializable {}
