package org.reprise.dsp.correlate;

import static org.reprise.dsp.correlate.LaneFft.LANES;
import static org.reprise.dsp.correlate.LaneFft.ROW;
import static org.reprise.dsp.correlate.LaneFft.all;
import static org.reprise.dsp.correlate.LaneFft.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * Overlap-save with a different block of the data in each vector lane, and two real blocks in each
 * complex transform, as its real and imaginary parts. The blocks that go through together are a
 * tile. A template's spectrum is a broadcast scalar, and its moveout a row offset into the weights.
 */
final class VectorSums implements BlockSums {
  /**
   * G1 puts a large array at the start of a region, behind a 16-byte header. With everything in one
   * such array from this offset on, no vector straddles two cache lines.
   */
  private static final int ALIGNED = 12;

  /** Between buffers, so that their rows do not compete for the same cache sets. */
  private static final int STAGGER = 5 * 64;

  private final BlockPlan plan;
  private final Statistic statistic;
  private final LaneFft fft;
  private final List<List<BlockPlan.Block>> tiles = new ArrayList<>();
  private final int buffer;
  private final float[] m;
  private final int work;
  private final int sum;
  private final int scratch;
  private final float[] packed;
  private final float[] ones;
  private float[][][] factors = new float[0][][];

  VectorSums(BlockPlan plan, Statistic statistic) {
    this.plan = plan;
    this.statistic = statistic;
    this.fft = LaneFft.of(plan.size());
    for (int b = 0; b < plan.blocks().size(); b += ROW) {
      tiles.add(plan.blocks().subList(b, Math.min(b + ROW, plan.blocks().size())));
    }
    this.buffer = plan.size() * ROW + STAGGER;
    this.work = Math.toIntExact(ALIGNED + 2L * tiles.size() * plan.channels() * buffer);
    this.sum = work + buffer;
    this.scratch = sum + buffer;
    this.m = new float[scratch + buffer];
    this.packed = new float[plan.size()];
    this.ones = new float[2 * plan.size()];
    for (int row = 0; row < plan.size(); row++) {
      ones[2 * row] = 1;
    }
    for (int t = 0; t < tiles.size(); t++) {
      for (int c = 0; c < plan.channels(); c++) {
        prepare(t, c);
      }
    }
  }

  private int spectraAt(int tile, int channel) {
    return ALIGNED + 2 * (tile * plan.channels() + channel) * buffer;
  }

  private int weightsAt(int tile, int channel) {
    return spectraAt(tile, channel) + buffer;
  }

  /** Joint is linear in the channels, so without gaps they are summed before the inverse. */
  private boolean sumsSpectra(int tile) {
    List<BlockPlan.Block> blocks = tiles.get(tile);
    return statistic.kind() == Statistic.Kind.JOINT && blocks.get(blocks.size() - 1).whole();
  }

  private void prepare(int tile, int channel) {
    List<BlockPlan.Block> blocks = tiles.get(tile);
    boolean together = sumsSpectra(tile);
    float[] pair = new float[2 * plan.size()];
    for (int lane = 0; lane < Math.min(LANES, blocks.size()); lane++) {
      Arrays.fill(pair, 0);
      for (int slot = lane; slot < blocks.size(); slot += LANES) {
        BlockPlan.Block block = blocks.get(slot);
        double rms = together ? BlockPlan.jointRms(block) : block.channels()[channel].rms();
        plan.samples(block, channel, rms, pair, slot / LANES, 2);
        int weights = weightsAt(tile, channel) + slot;
        if (!together) {
          plan.weights(block, channel, statistic.kind() != Statistic.Kind.JOINT, m, weights, ROW);
        } else if (channel == 0) {
          for (int row = 0; row < plan.size(); row++) {
            m[weights + row * ROW] = (float) rms;
          }
        }
      }
      Spectra.plan(plan.size()).complexForward(pair);
      for (int row = 0, at = spectraAt(tile, channel) + lane; row < plan.size(); row++, at += ROW) {
        m[at] = pair[2 * fft.binOf(row)];
        m[at + LANES] = pair[2 * fft.binOf(row) + 1];
      }
    }
  }

  @Override
  public void sum(List<Wavefield> templates, float[][] sums) {
    if (factors.length < templates.size()) {
      factors = new float[templates.size()][plan.channels()][2 * plan.size()];
    }
    for (int t = 0; t < templates.size(); t++) {
      for (int w = 0; w < templates.get(t).channels().length; w++) {
        conjugateSpectrum(templates.get(t), w, factors[t][w]);
      }
    }
    for (int tile = 0; tile < tiles.size(); tile++) {
      for (int t = 0; t < templates.size(); t++) {
        Arrays.fill(m, sum, sum + plan.size() * ROW, 0);
        if (sumsSpectra(tile)) {
          addTogether(tile, templates.get(t), factors[t]);
        } else {
          addEach(tile, templates.get(t), factors[t]);
        }
        untangle(tiles.get(tile), sums[t]);
      }
    }
  }

  private void conjugateSpectrum(Wavefield template, int window, float[] out) {
    Spectra.ofWindow(template, window, packed);
    int size = plan.size();
    // Rows 0 and 1 are the two real bins. Even rows hold the lower half, odd rows its mirror.
    out[0] = packed[0];
    out[2] = packed[1];
    for (int row = 2; row < size; row += 2) {
      int bin = fft.binOf(row);
      out[2 * row] = packed[2 * bin];
      out[2 * row + 1] = -packed[2 * bin + 1];
      out[2 * row + 2] = packed[size - 2 * bin];
      out[2 * row + 3] = packed[size - 2 * bin + 1];
    }
  }

  private void addEach(int tile, Wavefield template, float[][] spectra) {
    for (int w = 0; w < template.channels().length; w++) {
      int channel = template.channels()[w];
      int weights = weightsAt(tile, channel) + template.offsets()[w] * ROW;
      fft.begin(m, spectraAt(tile, channel), spectra[w], work);
      if (statistic.isLinear()) {
        fft.finish(m, work, weights, sum);
      } else {
        Arrays.fill(m, scratch, scratch + plan.size() * ROW, 0);
        fft.finish(m, work, weights, scratch);
        LaneTerms.add(statistic, m, scratch, sum, plan.hop() * ROW);
      }
    }
  }

  private void addTogether(int tile, Wavefield template, float[][] spectra) {
    Arrays.fill(m, work, work + plan.size() * ROW, 0);
    for (int w = 0; w < template.channels().length; w++) {
      addProducts(m, spectraAt(tile, template.channels()[w]), spectra[w], work, plan.size());
    }
    fft.begin(m, work, ones, work);
    fft.finish(m, work, weightsAt(tile, 0), sum);
  }

  private static void addProducts(float[] m, int data, float[] factors, int work, int rows) {
    for (int row = 0; row < rows; row++) {
      FloatVector re = load(m, data + row * ROW);
      FloatVector im = load(m, data + row * ROW + LANES);
      FloatVector factorRe = all(factors[2 * row]);
      FloatVector factorIm = all(factors[2 * row + 1]);
      int at = work + row * ROW;
      re.fma(factorRe, load(m, at)).sub(im.mul(factorIm)).intoArray(m, at);
      re.fma(factorIm, im.fma(factorRe, load(m, at + LANES))).intoArray(m, at + LANES);
    }
  }

  /** From lanes back to time order, a few rows at a time so that they stay in the nearest cache. */
  private void untangle(List<BlockPlan.Block> blocks, float[] out) {
    for (int first = 0; first < plan.hop(); first += 128) {
      for (int slot = 0; slot < blocks.size(); slot++) {
        BlockPlan.Block block = blocks.get(slot);
        int end = Math.min(first + 128, plan.lagsOf(block));
        int start = block.start();
        int lane = sum + slot;
        if (block.layer() == 0) {
          for (int row = first; row < end; row++) {
            out[start + row] = m[lane + row * ROW];
          }
        } else {
          for (int row = first; row < end; row++) {
            out[start + row] += m[lane + row * ROW];
          }
        }
      }
    }
  }
}
