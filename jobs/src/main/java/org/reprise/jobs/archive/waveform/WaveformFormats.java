package org.reprise.jobs.archive.waveform;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The formats that can be read. */
public final class WaveformFormats {
  /** miniSEED is last because it searches past a damaged start. */
  private static final List<WaveformFormat> ALL =
      List.of(new SacFormat(), new WfdiscFormat(), new MiniSeedFormat());

  private WaveformFormats() {}

  /** The format of a file, judged by its content alone. */
  public static Optional<WaveformFormat> detect(ByteSource source) throws IOException {
    for (WaveformFormat format : ALL) {
      if (format.recognises(source)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  public static Optional<WaveformFormat> named(String name) {
    return ALL.stream().filter(format -> format.name().equals(name)).findFirst();
  }

  public static List<String> names() {
    return ALL.stream().map(WaveformFormat::name).toList();
  }
}
