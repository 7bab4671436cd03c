package org.reprise.jobs.storage;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** Short names for contents, the same on every machine. */
public final class Digest {
  private Digest() {}

  /** 80 bits of SHA-256, in hexadecimal, of some values as text. */
  public static String of(@Nullable Object... values) {
    return DigestUtils.sha256Hex(
            Arrays.stream(values).map(String::valueOf).collect(Collectors.joining("\0")))
        .substring(0, 20);
  }

  /** A digest that can be added to others, so that the order of a set does not matter. */
  public static long summable(Object... values) {
    return Long.parseUnsignedLong(of(values).substring(0, 16), 16);
  }
}
