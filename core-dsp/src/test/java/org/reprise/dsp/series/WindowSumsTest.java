package org.reprise.dsp.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WindowSumsTest {
  @Property(tries = 100, seed = "1")
  void doublingIsExactBesideAHugeTerm(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 300) int width,
      @ForAll @IntRange(min = 1, max = 200) int windows) {
    Random random = new Random(seed);
    float[] terms = new float[width + windows - 1];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = 0.1f + random.nextFloat();
    }
    terms[random.nextInt(terms.length)] = 1e12f;
    float[] sums = new float[windows];
    WindowSums.byDoubling(terms.clone(), width, sums);
    for (int i = 0; i < windows; i++) {
      double direct = IntStream.range(i, i + width).mapToDouble(k -> terms[k]).sum();
      assertThat((double) sums[i]).isCloseTo(direct, withinPercentage(1e-4));
    }
  }
}
