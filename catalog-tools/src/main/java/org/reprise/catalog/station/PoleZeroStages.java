package org.reprise.catalog.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.XmlCursor;

/** Gathers the analogue stages of a channel's response. */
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
        begin(!kind.contains("LAPLACE") ? "D" : kind.contains("HERTZ") ? "B" : "A");
      }
      case "NormalizationFactor" -> factor(xml.text());
      case "Zero" -> root(xml, false);
      case "Pole" -> root(xml, true);
      default -> {}
    }
  }

  private void root(XmlCursor xml, boolean pole) {
    Map<String, String> parts = xml.texts(Set.of("Real", "Imaginary"));
    root(pole, parts.getOrDefault("Real", "0"), parts.getOrDefault("Imaginary", "0"));
  }

  /**
   * Starts a stage of SEED's type: A is in radians per second, B in Hz, and any other is digital.
   */
  void begin(String type) {
    radiansPerUnit = type.equals("A") ? 1 : type.equals("B") ? 2 * Math.PI : 0;
  }

  void factor(String normalisation) {
    negated ^= normalisation.strip().startsWith("-") && radiansPerUnit > 0;
  }

  void root(boolean pole, String real, String imaginary) {
    List<Double> roots = pole ? poles : zeros;
    if (radiansPerUnit > 0 && roots.size() < 2 * MOST_ROOTS) {
      Stream.of(real, imaginary)
          .forEach(
              part ->
                  roots.add(
                      radiansPerUnit
                          * Objects.requireNonNullElse(Numbers.orNull(part), Double.NaN)));
    }
  }

  /** Null without poles, or where the response vanishes at the gain's frequency. */
  @Nullable Response normalisedAt(double hz) {
    Response response = new Response(zeros, poles, hz, negated);
    return poles.isEmpty() || !Double.isFinite(response.at(hz).abs()) ? null : response;
  }
}
