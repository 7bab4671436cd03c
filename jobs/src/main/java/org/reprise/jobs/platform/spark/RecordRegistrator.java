package org.reprise.jobs.platform.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoRegistrator;
import org.apache.spark.serializer.KryoSerializer;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import scala.reflect.ClassTag;

/**
 * Teaches Kryo records and the JDK's collections. Public because Spark creates it by name.
 *
 * <p>A registrator cannot see Spark's settings, and a record in {@code classesToRegister} breaks
 * Kryo before any registrator runs. So that setting lists an array of each class, which is
 * harmless, and this class then registers the elements of the arrays that it finds.
 */
public final class RecordRegistrator implements KryoRegistrator {
  private static final String CLASSES = "spark.kryo.classesToRegister";
  private static final String REGISTRATORS = "spark.kryo.registrator";

  private static final List<Class<?>> COMMON =
      List.of(
          Object[].class,
          String[].class,
          boolean[].class,
          byte[].class,
          int[].class,
          long[].class,
          float[].class,
          double[].class,
          float[][].class,
          double[][].class,
          Instant.class,
          LocalDate.class,
          Duration.class,
          ArrayList.class,
          HashMap.class,
          LinkedHashMap.class,
          TreeMap.class,
          HashSet.class,
          LinkedHashSet.class,
          TreeSet.class,
          BitSet.class,
          Optional.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class,
          org.apache.spark.api.java.Optional.class,
          ClassTag.AnyRef().getClass(), // Inside the groups of groupByKey.
          EnumSet.noneOf(TimeUnit.class).getClass(),
          Collections.emptyList().getClass(),
          Collections.emptySet().getClass(),
          Collections.emptyMap().getClass(),
          Collections.singletonList(1).getClass(),
          Collections.singleton(1).getClass(),
          Collections.singletonMap(1, 1).getClass(),
          Storage.class,
          StoredFile.class);

  /** Called by Spark. */
  public RecordRegistrator() {}

  static void configure(SparkConf conf, List<Class<?>> classes) {
    conf.set("spark.serializer", KryoSerializer.class.getName());
    append(conf, REGISTRATORS, List.of(RecordRegistrator.class));
    append(conf, CLASSES, classes.stream().<Class<?>>map(Class::arrayType).toList());
  }

  private static void append(SparkConf conf, String key, List<Class<?>> classes) {
    Set<String> names = new LinkedHashSet<>(Arrays.asList(conf.get(key, "").split(",", -1)));
    classes.forEach(type -> names.add(type.getName()));
    names.remove("");
    conf.set(key, String.join(",", names));
  }

  @Override
  public void registerClasses(Kryo kryo) {
    List<Class<?>> wanted = new ArrayList<>(COMMON);
    for (int id = 0, end = kryo.getNextRegistrationId(); id < end; id++) {
      Registration registration = kryo.getRegistration(id);
      if (registration != null && registration.getType().isArray()) {
        wanted.add(registration.getType().getComponentType());
      }
    }
    kryo.addDefaultSerializer(Record.class, new RecordSerializer());
    kryo.register(EnumMap.class, new JavaSerializer());
    FrozenSerializer.registerAll(kryo);
    Set<Type> seen = new HashSet<>();
    wanted.forEach(type -> register(kryo, type, seen));
  }

  /** Registers a type and those it is made of, in the same order on every JVM. */
  private static void register(Kryo kryo, Type type, Set<Type> seen) {
    if (seen.add(type)) {
      if (type instanceof Class<?> plain && isConcrete(plain)) {
        kryo.register(plain);
      }
      parts(type).forEach(part -> register(kryo, part, seen));
    }
  }

  private static boolean isConcrete(Class<?> type) {
    return type.isArray() || type.isEnum() || !Modifier.isAbstract(type.getModifiers());
  }

  private static List<Type> parts(Type type) {
    List<Type> parts = new ArrayList<>();
    if (type instanceof ParameterizedType generic) {
      parts.add(generic.getRawType());
      parts.addAll(List.of(generic.getActualTypeArguments()));
    } else if (type instanceof WildcardType wildcard) {
      parts.addAll(List.of(wildcard.getUpperBounds()));
    } else if (type instanceof GenericArrayType array) {
      parts.add(array.getGenericComponentType());
    } else if (type instanceof Class<?> plain) {
      if (plain.isArray()) {
        parts.add(plain.getComponentType());
      } else if (!plain.isEnum()
          && (plain.isRecord() || plain.getName().startsWith("org.reprise."))) {
        if (plain.isSealed()) {
          parts.addAll(List.of(plain.getPermittedSubclasses()));
        }
        Arrays.stream(plain.getDeclaredFields())
            .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
            .sorted(Comparator.comparing(Field::getName))
            .forEach(field -> parts.add(field.getGenericType()));
      }
    }
    return parts;
  }
}
