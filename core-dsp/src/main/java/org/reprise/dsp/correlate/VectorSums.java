package org.reprise.dsp.correlate;

import static org.reprise.dsp.correlate.LaneFft.LANES;
import static org.reprise.dsp.correlate.LaneFft.ROW;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

  private static final int GROUP = LaneProducts.TEMPLATES;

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
  private final List<Group> groups = new ArrayList<>();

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
    this.scratch = sum + GROUP * buffer;
    if (scratch + (long) buffer > LaneFft.INDEX) {
      throw new IllegalArgumentException("too much data for one array: " + work + " floats");
    }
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
    for (int first = 0; first < templates.size(); first += GROUP) {
      group(first / GROUP)
          .load(templates.subList(first, Math.min(first + GROUP, templates.size())));
    }
    for (int tile = 0; tile < tiles.size(); tile++) {
      for (int first = 0; first < templates.size(); first += GROUP) {
        Group group = group(first / GROUP);
        int count = Math.min(GROUP, templates.size() - first);
        if (sumsSpectra(tile)) {
          LaneProducts.sum(
              m,
              spectraAt(tile, 0),
              2 * buffer,
              plan.channels(),
              group.woven,
              plan.size(),
              sum,
              buffer);
        } else {
          addEach(tile, group, count);
        }
        for (int t = 0; t < count; t++) {
          if (sumsSpectra(tile)) {
            fft.begin(m, sumAt(t), ones, work);
            clear(sumAt(t));
            fft.finish(m, work, weightsAt(tile, 0), sumAt(t), plan.hop());
          }
          untangle(tiles.get(tile), sumAt(t), sums[first + t]);
        }
      }
    }
  }

  private Group group(int number) {
    if (number == groups.size()) {
      groups.add(new Group());
    }
    return groups.get(number);
  }

  /** The spectra of the templates that go through a tile together. */
  private final class Group {
    /** By template and channel; the moveout is -1 where a template lacks the channel. */
    final float[][][] spectra = new float[GROUP][plan.channels()][2 * plan.size()];

    final int[][] offsets = new int[GROUP][plan.channels()];

    /** For joint: the same by row, channel and template. */
    final float[] woven =
        new float
            [statistic.kind() == Statistic.Kind.JOINT
                ? 2 * GROUP * plan.channels() * plan.size()
                : 0];

    void load(List<Wavefield> templates) {
      Arrays.stream(offsets).forEach(own -> Arrays.fill(own, -1));
      Arrays.fill(woven, 0);
      for (int t = 0; t < templates.size(); t++) {
        Wavefield template = templates.get(t);
        for (int w = 0; w < template.channels().length; w++) {
          int channel = template.channels()[w];
          offsets[t][channel] = template.offsets()[w];
          conjugateSpectrum(template, w, spectra[t][channel]);
          float[] own = spectra[t][channel];
          int stride = 2 * GROUP * plan.channels();
          for (int at = 2 * (channel * GROUP + t), i = 0; at < woven.length; at += stride, i += 2) {
            woven[at] = own[i];
            woven[at + 1] = own[i + 1];
          }
        }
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

  /** A channel's spectra and weights stay in the second-level cache while the group uses them. */
  private void addEach(int tile, Group group, int count) {
    for (int t = 0; t < count; t++) {
      clear(sumAt(t));
    }
    for (int channel = 0; channel < plan.channels(); channel++) {
      for (int t = 0; t < count; t++) {
        int offset = group.offsets[t][channel];
        if (offset < 0) {
          continue;
        }
        int weights = weightsAt(tile, channel) + offset * ROW;
        fft.begin(m, spectraAt(tile, channel), group.spectra[t][channel], work);
        if (statistic.isLinear()) {
          fft.finish(m, work, weights, sumAt(t), plan.hop());
        } else {
          clear(scratch);
          fft.finish(m, work, weights, scratch, plan.hop());
          LaneTerms.add(statistic, m, scratch, sumAt(t), plan.hop() * ROW);
        }
      }
    }
  }

  private int sumAt(int template) {
    return sum + template * buffer;
  }

  private void clear(int rows) {
    Arrays.fill(m, rows, rows + plan.size() * ROW, 0);
  }

  /** From lanes back to time order, a few rows at a time so that they stay in the nearest cache. */
  private void untangle(List<BlockPlan.Block> blocks, int rows, float[] out) {
    for (int first = 0; first < plan.hop(); first += 128) {
      for (int slot = 0; slot < blocks.size(); slot++) {
        BlockPlan.Block block = blocks.get(slot);
        int end = Math.min(first + 128, plan.lagsOf(block));
        int start = block.start();
        int lane = rows + slot;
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
