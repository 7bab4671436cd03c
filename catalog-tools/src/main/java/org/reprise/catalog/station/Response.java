package org.reprise.catalog.station;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * The shape of a sensor's response, from its analogue poles and zeros.
 *
 * @param zeros in radians per second, real and imaginary parts in turn; so are the poles
 * @param hz where the shape has the size 1, and the channel's gain holds
 * @param negated whether the normalisation factor is negative
 */
public record Response(List<Double> zeros, List<Double> poles, double hz, boolean negated)
    implements Serializable {
  public Response {
    zeros = List.copyOf(zeros);
    poles = List.copyOf(poles);
  }

  public Complex at(double frequencyHz) {
    return unscaled(frequencyHz).divide((negated ? -1 : 1) * unscaled(hz).abs());
  }

  private Complex unscaled(double frequencyHz) {
    Complex value = Complex.ONE;
    for (int i = 0; i < zeros.size(); i += 2) {
      value =
          value.multiply(new Complex(-zeros.get(i), 2 * Math.PI * frequencyHz - zeros.get(i + 1)));
    }
    for (int i = 0; i < poles.size(); i += 2) {
      value =
          value.divide(new Complex(-poles.get(i), 2 * Math.PI * frequencyHz - poles.get(i + 1)));
    }
    return value;
  }
}
