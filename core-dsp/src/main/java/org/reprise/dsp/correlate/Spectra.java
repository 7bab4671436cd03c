package org.reprise.dsp.correlate;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** The forward transforms, on JTransforms. */
final class Spectra {
  private static final Map<Integer, FloatFFT_1D> PLANS = new ConcurrentHashMap<>();

  static {
    // Spark's tasks already fill the cores.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private Spectra() {}

  static FloatFFT_1D plan(int size) {
    return PLANS.computeIfAbsent(size, n -> new FloatFFT_1D(n));
  }

  /**
   * One window's spectrum, delayed by its moveout and divided by the size so that the inverse needs
   * no scaling, in the packing of {@link FloatFFT_1D#realForward(float[])}.
   */
  static void ofWindow(Wavefield template, int window, float[] packed) {
    float[] samples = template.windows()[window];
    int offset = template.offsets()[window];
    float scale = 1f / packed.length;
    Arrays.fill(packed, 0);
    for (int i = 0; i < samples.length; i++) {
      packed[offset + i] = samples[i] * scale;
    }
    plan(packed.length).realForward(packed);
  }
}
