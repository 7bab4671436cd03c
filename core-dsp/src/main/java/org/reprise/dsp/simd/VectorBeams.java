package org.reprise.dsp.simd;

import static org.reprise.dsp.simd.VectorSimd.F;
import static org.reprise.dsp.simd.VectorSimd.LANES;

import jdk.incubator.vector.FloatVector;
import org.reprise.dsp.simd.Simd.Complex;

/** The loops of f-k analysis: {@link Simd#project} and {@link Simd#addBeamPower}. */
final class VectorBeams {
  private VectorBeams() {}

  static void project(float[] basis, float[] x, int from, float[] out) {
    int width = out.length;
    int count = basis.length / width;
    for (int j = 0; j < width; j += LANES) {
      // Three sums, since one would wait for the latency of its own multiply-add.
      FloatVector s0 = FloatVector.zero(F);
      FloatVector s1 = s0;
      FloatVector s2 = s0;
      int i = 0;
      for (int at = j; i + 3 <= count; i += 3, at += 3 * width) {
        s0 = FloatVector.fromArray(F, basis, at).fma(FloatVector.broadcast(F, x[from + i]), s0);
        s1 =
            FloatVector.fromArray(F, basis, at + width)
                .fma(FloatVector.broadcast(F, x[from + i + 1]), s1);
        s2 =
            FloatVector.fromArray(F, basis, at + 2 * width)
                .fma(FloatVector.broadcast(F, x[from + i + 2]), s2);
      }
      for (; i < count; i++) {
        s0 =
            FloatVector.fromArray(F, basis, i * width + j)
                .fma(FloatVector.broadcast(F, x[from + i]), s0);
      }
      s0.add(s1).add(s2).intoArray(out, j);
    }
  }

  static void addPower(Complex data, Complex rows, Complex columns, float[] power) {
    int width = rows.re().length / data.re().length;
    Complex steered = new Complex(rows.re().length);
    steer(data, rows, width, steered);
    for (int j = 0; j < width; j += LANES) {
      addColumns(steered, columns, width, j, power);
    }
  }

  private static void steer(Complex data, Complex rows, int width, Complex out) {
    for (int at = 0; at < out.re().length; at += LANES) {
      FloatVector re = FloatVector.fromArray(F, rows.re(), at);
      FloatVector im = FloatVector.fromArray(F, rows.im(), at);
      float byRe = data.re()[at / width];
      float byIm = data.im()[at / width];
      re.mul(byRe).sub(im.mul(byIm)).intoArray(out.re(), at);
      re.mul(byIm).add(im.mul(byRe)).intoArray(out.im(), at);
    }
  }

  private static void addColumns(Complex rows, Complex columns, int width, int j, float[] power) {
    float[] rowsRe = rows.re();
    float[] rowsIm = rows.im();
    float[] columnsRe = columns.re();
    float[] columnsIm = columns.im();
    for (int i = 0, out = j; out < power.length; i++, out += width) {
      FloatVector reRe = FloatVector.zero(F);
      FloatVector imIm = reRe;
      FloatVector reIm = reRe;
      FloatVector imRe = reRe;
      for (int at = 0; at < rowsRe.length; at += width) {
        FloatVector re = FloatVector.broadcast(F, rowsRe[at + i]);
        FloatVector im = FloatVector.broadcast(F, rowsIm[at + i]);
        FloatVector otherRe = FloatVector.fromArray(F, columnsRe, at + j);
        FloatVector otherIm = FloatVector.fromArray(F, columnsIm, at + j);
        reRe = re.fma(otherRe, reRe);
        imIm = im.fma(otherIm, imIm);
        reIm = re.fma(otherIm, reIm);
        imRe = im.fma(otherRe, imRe);
      }
      FloatVector re = reRe.sub(imIm);
      FloatVector im = reIm.add(imRe);
      re.fma(re, im.fma(im, FloatVector.fromArray(F, power, out))).intoArray(power, out);
    }
  }
}
