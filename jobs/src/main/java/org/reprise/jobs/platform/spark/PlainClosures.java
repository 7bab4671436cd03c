package org.reprise.jobs.platform.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/**
 * Spark without its closure cleaner, which only closures typed into a Scala shell need. It parses
 * the class file of every function that it is given, and a small job spends a fifth of its
 * processor time on that and on compiling the parser.
 */
final class PlainClosures extends SparkContext {
  PlainClosures(SparkConf conf) {
    super(conf);
  }

  @Override
  public <F> F clean(F closure, boolean checkSerializable) {
    return closure;
  }
}
