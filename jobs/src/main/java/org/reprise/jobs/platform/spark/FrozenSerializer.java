package org.reprise.jobs.platform.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The JDK's unmodifiable collections, which Kryo would try to refill one item at a time. */
final class FrozenSerializer<T> extends Serializer<T> {
  private final Function<T, Object[]> flatten;
  private final Function<Object[], T> rebuild;

  private FrozenSerializer(Function<T, Object[]> flatten, Function<Object[], T> rebuild) {
    this.flatten = flatten;
    this.rebuild = rebuild;
  }

  /** Their classes are private, so each is named by a specimen. Order of iteration is kept. */
  static void registerAll(Kryo kryo) {
    Serializer<List<?>> lists =
        new FrozenSerializer<>(List::toArray, items -> Arrays.stream(items).toList());
    for (List<?> list : List.of(List.of(), List.of(1), List.of(1, 2, 3).subList(0, 2))) {
      kryo.register(list.getClass(), lists);
    }
    Serializer<Collection<?>> sets =
        new FrozenSerializer<>(
            Collection::toArray,
            items -> Collections.unmodifiableSet(new LinkedHashSet<>(Arrays.asList(items))));
    for (Set<?> set :
        List.of(Set.of(), Set.of(1), Collections.unmodifiableSet(new LinkedHashSet<>()))) {
      kryo.register(set.getClass(), sets);
    }
    Serializer<Map<?, ?>> maps =
        new FrozenSerializer<>(FrozenSerializer::flatten, FrozenSerializer::map);
    for (Map<?, ?> map :
        List.of(Map.of(), Map.of(1, 1), Collections.unmodifiableMap(new HashMap<>()))) {
      kryo.register(map.getClass(), maps);
    }
    kryo.register(
        Map.entry(1, 1).getClass(),
        new FrozenSerializer<Map.Entry<?, ?>>(
            entry -> new Object[] {entry.getKey(), entry.getValue()},
            items -> Map.entry(items[0], items[1])));
    kryo.register(Collections.unmodifiableList(Arrays.asList(1, 2)).getClass(), lists);
  }

  @Override
  public void write(Kryo kryo, Output output, T collection) {
    Object[] items = flatten.apply(collection);
    output.writeVarInt(items.length, true);
    for (Object item : items) {
      kryo.writeClassAndObject(output, item);
    }
  }

  @Override
  public T read(Kryo kryo, Input input, Class<T> type) {
    Object[] items = new Object[input.readVarInt(true)];
    Arrays.setAll(items, unused -> kryo.readClassAndObject(input));
    return rebuild.apply(items);
  }

  private static Object[] flatten(Map<?, ?> map) {
    Object[] items = new Object[2 * map.size()];
    int i = 0;
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      items[i++] = entry.getKey();
      items[i++] = entry.getValue();
    }
    return items;
  }

  private static Map<?, ?> map(Object[] items) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.length; i += 2) {
      map.put(items[i], items[i + 1]);
    }
    return Collections.unmodifiableMap(map);
  }
}
