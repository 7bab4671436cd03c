package org.reprise.dsp.correlate;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * An inverse complex transform of every vector lane at once.
 *
 * <p>A row holds one vector of real parts and one of imaginary parts. Lanes never meet, so each
 * butterfly is plain vertical arithmetic. Rows come in bit-reversed order and leave in natural
 * order (Gentleman-Sande, radix 4), which gives each group of butterflies one set of twiddles that
 * stays in registers. The last pass also weights and accumulates, which saves a trip through
 * memory.
 *
 * <p>A method with more than about sixty vector operations exceeds what the JDK 17 compiler
 * inlines, and then allocates every vector on the heap. That rules out higher radices.
 *
 * <p>All rows lie in one array, addressed by offsets.
 */
final class LaneFft {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  static final int LANES = F.length();

  /** The floats in a row. */
  static final int ROW = 2 * LANES;

  /** The early passes run on pieces of this many rows, which fit the first-level cache. */
  private static final int PIECE = 256;

  private static final Map<Integer, LaneFft> PLANS = new ConcurrentHashMap<>();

  private final int size;

  /** The rows in each of the two or four parts that the last pass combines; a power of four. */
  private final int part;

  /** For group g of any pass: c, c squared and c cubed, where c = exp(i pi/2 reversed(g)). */
  private final float[] twiddles;

  private LaneFft(int size) {
    this.size = size;
    this.part = Integer.numberOfTrailingZeros(size) % 2 == 0 ? size / 4 : size / 2;
    this.twiddles = new float[6 * (size / 4)];
    for (int group = 0; group < size / 4; group++) {
      double angle = Math.PI / 2 * Integer.toUnsignedLong(Integer.reverse(group)) / 0x1p32;
      for (int power = 1; power <= 3; power++) {
        twiddles[6 * group + 2 * power - 2] = (float) Math.cos(power * angle);
        twiddles[6 * group + 2 * power - 1] = (float) Math.sin(power * angle);
      }
    }
  }

  static LaneFft of(int size) {
    return PLANS.computeIfAbsent(size, LaneFft::new);
  }

  /** The frequency bin that a row holds before the transform. */
  int binOf(int row) {
    return Integer.reverse(row) >>> (32 - Integer.numberOfTrailingZeros(size));
  }

  static FloatVector load(float[] m, int at) {
    return FloatVector.fromArray(F, m, at);
  }

  static FloatVector all(float value) {
    return FloatVector.broadcast(F, value);
  }

  /**
   * All passes but the last, from the rows at {@code data} times a complex scalar per row, into the
   * rows at {@code work}. The two may be the same.
   */
  void begin(float[] m, int data, float[] factors, int work) {
    for (int row = 0; row < size; row += part) {
      descend(m, data, factors, work, row, part);
    }
  }

  private void descend(float[] m, int data, float[] factors, int work, int row, int rows) {
    if (rows > PIECE) {
      for (int i = 0; i < 4; i++) {
        descend(m, data, factors, work, row + i * rows / 4, rows / 4);
      }
      pass(m, work, row / rows, 1, rows / 4 * ROW);
      return;
    }
    multiply(m, data, factors, work, row, row + rows);
    for (int group = 4; group <= rows; group *= 4) {
      pass(m, work, row / group, rows / group, group / 4 * ROW);
    }
  }

  private static void multiply(float[] m, int data, float[] f, int work, int fromRow, int toRow) {
    for (int row = fromRow; row < toRow; row++) {
      int in = data + ROW * row;
      rotate(
          load(m, in),
          load(m, in + LANES),
          all(f[2 * row]),
          all(f[2 * row + 1]),
          m,
          work + ROW * row);
    }
  }

  private static void rotate(
      FloatVector re, FloatVector im, FloatVector cos, FloatVector sin, float[] m, int at) {
    re.mul(cos).sub(im.mul(sin)).intoArray(m, at);
    re.fma(sin, im.mul(cos)).intoArray(m, at + LANES);
  }

  /** One radix-4 pass over some groups, each of four quarters of {@code quarter} floats. */
  private void pass(float[] m, int work, int firstGroup, int groups, int quarter) {
    float[] w = twiddles;
    for (int g = firstGroup; g < firstGroup + groups; g++) {
      FloatVector cos1 = all(w[6 * g]);
      FloatVector sin1 = all(w[6 * g + 1]);
      FloatVector cos2 = all(w[6 * g + 2]);
      FloatVector sin2 = all(w[6 * g + 3]);
      FloatVector cos3 = all(w[6 * g + 4]);
      FloatVector sin3 = all(w[6 * g + 5]);
      int from = work + 4 * quarter * g;
      for (int a = from; a < from + quarter; a += ROW) {
        int b = a + quarter;
        int c = b + quarter;
        int d = c + quarter;
        FloatVector ar = load(m, a);
        FloatVector br = load(m, b);
        FloatVector pr = ar.add(br);
        FloatVector qr = ar.sub(br);
        FloatVector ai = load(m, a + LANES);
        FloatVector bi = load(m, b + LANES);
        FloatVector pi = ai.add(bi);
        FloatVector qi = ai.sub(bi);
        FloatVector cr = load(m, c);
        FloatVector dr = load(m, d);
        FloatVector rr = cr.add(dr);
        FloatVector sr = cr.sub(dr);
        FloatVector ci = load(m, c + LANES);
        FloatVector di = load(m, d + LANES);
        FloatVector ri = ci.add(di);
        FloatVector si = ci.sub(di);
        pr.add(rr).intoArray(m, a);
        pi.add(ri).intoArray(m, a + LANES);
        rotate(pr.sub(rr), pi.sub(ri), cos2, sin2, m, c);
        rotate(qr.sub(si), qi.add(sr), cos1, sin1, m, b);
        rotate(qr.add(si), qi.sub(sr), cos3, sin3, m, d);
      }
    }
  }

  /** The last pass: adds each result times its row of weights to the rows at {@code sum}. */
  void finish(float[] m, int work, int weights, int sum) {
    int step = part * ROW;
    if (2 * part == size) {
      for (int i = 0; i < step; i += LANES) {
        FloatVector a = load(m, work + i);
        FloatVector b = load(m, work + i + step);
        accumulate(a.add(b), m, weights + i, sum + i);
        accumulate(a.sub(b), m, weights + i + step, sum + i + step);
      }
    } else {
      finishQuarters(m, work, weights, sum, step);
    }
  }

  private static void finishQuarters(float[] m, int work, int weights, int sum, int step) {
    for (int i = 0; i < step; i += ROW) {
      int a = work + i;
      FloatVector ar = load(m, a);
      FloatVector ai = load(m, a + LANES);
      FloatVector br = load(m, a + step);
      FloatVector bi = load(m, a + step + LANES);
      FloatVector cr = load(m, a + 2 * step);
      FloatVector ci = load(m, a + 2 * step + LANES);
      FloatVector dr = load(m, a + 3 * step);
      FloatVector di = load(m, a + 3 * step + LANES);
      FloatVector pr = ar.add(br);
      FloatVector pi = ai.add(bi);
      FloatVector qr = ar.sub(br);
      FloatVector qi = ai.sub(bi);
      FloatVector rr = cr.add(dr);
      FloatVector ri = ci.add(di);
      FloatVector sr = cr.sub(dr);
      FloatVector si = ci.sub(di);
      int w = weights + i;
      int s = sum + i;
      accumulate(pr.add(rr), m, w, s);
      accumulate(pi.add(ri), m, w + LANES, s + LANES);
      accumulate(qr.sub(si), m, w + step, s + step);
      accumulate(qi.add(sr), m, w + step + LANES, s + step + LANES);
      accumulate(pr.sub(rr), m, w + 2 * step, s + 2 * step);
      accumulate(pi.sub(ri), m, w + 2 * step + LANES, s + 2 * step + LANES);
      accumulate(qr.add(si), m, w + 3 * step, s + 3 * step);
      accumulate(qi.sub(sr), m, w + 3 * step + LANES, s + 3 * step + LANES);
    }
  }

  private static void accumulate(FloatVector value, float[] m, int weight, int sum) {
    value.fma(load(m, weight), load(m, sum)).intoArray(m, sum);
  }
}
