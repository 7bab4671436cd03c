package org.reprise.jobs.demo.synthetic;

import java.util.SplittableRandom;

/** Seeds derived from names, so that adding one thing to a scenario changes nothing else in it. */
final class Seeds {
  private Seeds() {}

  static long of(long seed, String... names) {
    long derived = seed;
    for (String name : names) {
      for (int i = 0; i < name.length(); i++) {
        derived = of(derived, name.charAt(i));
      }
      derived = of(derived, -1);
    }
    return derived;
  }

  static long of(long seed, long index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong();
  }
}
