package org.reprise.catalog.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.XmlCursor;

/** Gathers the analogue stages of a channel's response in StationXML. */
final class PoleZeroStages {
  private static final int MOST_ROOTS = 1000;

  private final List<Double> zeros = new ArrayList<>();
  private final List<Double> poles = new ArrayList<>();
  private boolean negated;

  // Of the stage that is being read. The scale is 0 for a digital one.
  private double radiansPerUnit;

  /** Takes a child of a PolesZeros element, in which the kind comes first. */
  void read(XmlCursor xml, String name) {
    switch (name) {
      case "PzTransferFunctionType" -> {
        String kind = xml.text();
        radiansPerUnit = !kind.contains("LAPLACE") ? 0 : kind.contains("HERTZ") ? 2 * Math.PI : 1;
      }
      case "NormalizationFactor" -> negated ^= xml.text().startsWith("-") && radiansPerUnit > 0;
      case "Zero" -> root(xml, zeros);
      case "Pole" -> root(xml, poles);
      default -> {}
    }
  }

  private void root(XmlCursor xml, List<Double> roots) {
    double[] parts = new double[2];
    xml.children(
        name -> {
          if (name.equals("Real") || name.equals("Imaginary")) {
            parts[name.equals("Real") ? 0 : 1] =
                radiansPerUnit * Objects.requireNonNullElse(Numbers.orNull(xml.text()), Double.NaN);
          }
        });
    if (radiansPerUnit > 0 && roots.size() < 2 * MOST_ROOTS) {
      roots.addAll(List.of(parts[0], parts[1]));
    }
  }

  /** Null without poles, or where the response vanishes at the gain's frequency. */
  @Nullable Response normalisedAt(double hz) {
    Response response = new Response(zeros, poles, hz, negated);
    return poles.isEmpty() || !Double.isFinite(response.at(hz).abs()) ? null : response;
  }
}
