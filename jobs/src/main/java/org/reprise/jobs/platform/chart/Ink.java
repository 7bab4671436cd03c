package org.reprise.jobs.platform.chart;

import java.awt.Color;

/** Colours that stay apart for colour-blind readers (after Okabe and Ito). */
public enum Ink {
  BLUE(0x0072B2),
  RED(0xD55E00),
  GREEN(0x009E73),
  ORANGE(0xE69F00),
  PURPLE(0xCC79A7),
  SKY(0x56B4E9),
  BLACK(0x222222),
  GREY(0x9A9A9A);

  private final int rgb;

  Ink(int rgb) {
    this.rgb = rgb;
  }

  /** The colour of the nth series of a kind. */
  public static Ink nth(int n) {
    return values()[n % values().length];
  }

  Color color() {
    return new Color(rgb);
  }
}
