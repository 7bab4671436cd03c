package org.reprise.jobs.archive.index;

import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.reprise.jobs.archive.waveform.ByteSource;
import org.reprise.jobs.archive.waveform.FileFault;
import org.reprise.jobs.archive.waveform.GzipSource;

/** What a format reads: an open file and the sample files that it names, inflated if need be. */
final class WaveformContent implements ByteSource, Closeable {
  static final String CORRUPT_GZIP = "the gzip data is corrupt; restore the file from a copy";

  private final Inflations inflations;
  private final WaveformFile file;
  private final ByteSource bytes;
  private final Set<String> sampleFiles = new LinkedHashSet<>();
  private @Nullable WaveformFile companionFile;
  private @Nullable ByteSource companionBytes;
  private String companionPath = "";

  /** How far the gzip files met lately have been inflated. It holds no file open. */
  static final class Inflations {
    private static final int MOST = 64;

    private final Map<String, GzipSource> byVersion = new LinkedHashMap<>();

    private ByteSource contentOf(WaveformFile file) throws IOException {
      GzipSource gzip = byVersion.remove(file.version());
      if (gzip == null) {
        if (!GzipSource.recognises(file)) {
          return file;
        }
        gzip = GzipSource.measure(file);
      }
      gzip.resume(file);
      byVersion.put(file.version(), gzip);
      if (byVersion.size() > MOST) {
        byVersion.remove(byVersion.keySet().iterator().next());
      }
      // Bare samples can begin like gzip by chance.
      boolean byChance = gzip.length() == 0 && (gzip.isCorrupt() || gzip.isTruncated());
      return byChance && !file.uri().endsWith(".gz") ? file : gzip;
    }
  }

  private WaveformContent(Inflations inflations, WaveformFile file, ByteSource bytes) {
    this.inflations = inflations;
    this.file = file;
    this.bytes = bytes;
  }

  static WaveformContent open(Configuration hadoop, String fileUri, Inflations inflations)
      throws IOException {
    WaveformFile file = WaveformFile.open(hadoop, fileUri);
    try {
      return new WaveformContent(inflations, file, inflations.contentOf(file));
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  boolean isCorrupt() {
    return bytes instanceof GzipSource gzip && gzip.isCorrupt();
  }

  /** What is wrong with the compression, if anything. */
  @Nullable String problem() {
    if (bytes instanceof GzipSource gzip && gzip.isTruncated()) {
      return "the gzip file is cut short";
    }
    return isCorrupt() ? CORRUPT_GZIP : null;
  }

  /** The URIs of the companions opened so far. */
  List<String> sampleFiles() {
    return List.copyOf(sampleFiles);
  }

  @Override
  public long length() {
    return bytes.length();
  }

  @Override
  public void readFully(long position, byte[] target, int offset, int count) throws IOException {
    bytes.readFully(position, target, offset, count);
  }

  @Override
  public ByteSource companion(String path) throws IOException {
    if (companionBytes != null && path.equals(companionPath)) {
      return companionBytes;
    }
    closeCompanion();
    try {
      companionFile = file.openBeside(path);
      sampleFiles.add(companionFile.uri());
      ByteSource content = inflations.contentOf(companionFile);
      if (content instanceof GzipSource gzip && gzip.isCorrupt()) {
        throw new FileFault(CORRUPT_GZIP);
      }
      companionBytes = content;
      companionPath = path;
      return content;
    } catch (IOException e) {
      throw new FileFault(WaveformFile.problemOrRethrow(e));
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      closeCompanion();
    }
  }

  private void closeCompanion() throws IOException {
    companionBytes = null;
    if (companionFile != null) {
      companionFile.close();
      companionFile = null;
    }
  }
}
