package org.reprise.jobs.archive.waveform;

import org.jspecify.annotations.Nullable;

/** How the samples of a wfdisc row are stored. Every sample takes the same number of bytes. */
record WfdiscType(SampleEncoding encoding, boolean bigEndian) {
  /** Null for a datatype that is not read. */
  static @Nullable WfdiscType of(String datatype) {
    SampleEncoding encoding =
        switch (datatype) {
          case "s2", "i2" -> SampleEncoding.INT16;
          case "s3", "i3" -> SampleEncoding.INT24;
          case "s4", "i4" -> SampleEncoding.INT32;
          case "t4", "f4" -> SampleEncoding.FLOAT32;
          case "t8", "f8" -> SampleEncoding.FLOAT64;
          case "g2" -> SampleEncoding.CDSN; // NORESS gain ranging is the same scheme
          case "c0", "c#" -> SampleEncoding.TEXT12;
          case "a0", "a#" -> SampleEncoding.TEXT15;
          case "b0", "b#" -> SampleEncoding.TEXT24;
          default -> null;
        };
    boolean little = datatype.startsWith("i") || datatype.startsWith("f");
    return encoding == null ? null : new WfdiscType(encoding, !little);
  }
}
