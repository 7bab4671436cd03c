package org.reprise.catalog.traveltime;

import java.io.Serializable;

/**
 * What the model expects of a phase.
 *
 * @param slownessSPerKm horizontal, at the surface; negative for a ray that came the long way round
 *     and so travels towards the source
 */
public record Prediction(double travelSeconds, double slownessSPerKm) implements Serializable {}
