package org.reprise.jobs.platform.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import scala.jdk.javaapi.CollectionConverters;

/** For the functions that take a whole partition. */
public final class Iterators {
  private Iterators() {}

  /** Expands one element at a time, so a partition's results are never all in memory. */
  public static <A, B> Iterator<B> flatMap(Iterator<A> items, Function<A, List<B>> expand) {
    return CollectionConverters.asJava(
        CollectionConverters.asScala(items)
            .flatMap(item -> CollectionConverters.asScala(expand.apply(item))));
  }

  public static <A> List<A> toList(Iterable<A> items) {
    List<A> list = new ArrayList<>();
    items.forEach(list::add);
    return list;
  }
}
