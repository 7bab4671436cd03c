package org.reprise.jobs.platform.table;

import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.CodecFactory;

/** Compression for one file at a time. */
final class Codecs {
  /** Left to itself, Parquet parses Hadoop's XML defaults again for every file. */
  private static final Configuration EMPTY = new Configuration(false);

  private static final int FIRST_BUFFER_BYTES = 1 << 14;

  private Codecs() {}

  static CompressionCodecFactory create() {
    return new CodecFactory(EMPTY, FIRST_BUFFER_BYTES);
  }
}
