package org.reprise.jobs.platform.settings;

import java.io.Serializable;
import org.reprise.catalog.traveltime.VelocityModel;

/** One depth of the velocity model. */
public record ModelDepth(
    @Key(
            min = -9,
            max = 6381,
            unit = "km",
            meaning =
                "Down from sea level. Speeds change evenly to the next depth, and jump at one that is given twice.")
        double depthKm,
    @Key(positive = true, max = 20, unit = "km/s", meaning = "The speed of P.") double vpKmS,
    @Key(max = 20, unit = "km/s", meaning = "The speed of S; 0 in a fluid.") double vsKmS)
    implements Serializable {

  static ModelDepth of(VelocityModel.Node node) {
    return new ModelDepth(node.depthKm(), node.vpKmS(), node.vsKmS());
  }

  VelocityModel.Node node() {
    return new VelocityModel.Node(depthKm, vpKmS, vsKmS);
  }
}
