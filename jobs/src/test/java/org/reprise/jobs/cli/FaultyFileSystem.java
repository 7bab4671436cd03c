package org.reprise.jobs.cli;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk as {@code faulty://disk/path}. The property {@code fault} is {@code halt}, {@code
 * write} or {@code read}, then how many matching operations to let pass, then a pattern for the
 * path.
 */
public final class FaultyFileSystem extends RawLocalFileSystem {
  static final int HALTED = 137;
  private static final AtomicInteger SEEN = new AtomicInteger();

  static void install(String fault) {
    System.setProperty("spark.hadoop.fs.faulty.impl", FaultyFileSystem.class.getName());
    System.setProperty("fault", fault);
    SEEN.set(0);
  }

  static String uri(Path path) {
    return "faulty://disk" + path;
  }

  /** Runs a command in a process of its own, with a fault from the first argument. */
  public static void main(String[] arguments) {
    install(arguments[0]);
    Main.main(Arrays.copyOfRange(arguments, 1, arguments.length));
  }

  private static boolean strikes(String kind, org.apache.hadoop.fs.Path path) {
    String[] fault = System.getProperty("fault", "").split(" ", 3);
    return fault[0].equals(kind)
        && Pattern.compile(fault[2]).matcher(path.toString()).find()
        && SEEN.getAndIncrement() >= Integer.parseInt(fault[1]);
  }

  /** Every file is put in place by a rename. */
  @Override
  public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
      throws IOException {
    if (getFileStatus(from).isDirectory()) {
      throw new AssertionError("object stores cannot rename folders: " + from);
    }
    if (strikes("halt", to)) {
      Runtime.getRuntime().halt(HALTED);
    }
    if (strikes("write", to)) {
      throw new IOException("No space left on device");
    }
    return super.rename(from, to);
  }

  @Override
  public FSDataInputStream open(org.apache.hadoop.fs.Path file, int bufferSize) throws IOException {
    if (strikes("read", file)) {
      throw new SocketTimeoutException("the storage does not answer");
    }
    return super.open(file, bufferSize);
  }

  @Override
  public URI getUri() {
    return URI.create("faulty://disk/");
  }

  @Override
  public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
}
