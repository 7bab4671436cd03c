package org.reprise.jobs.platform.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Any record, through its accessors and constructor. Kryo 4 sets fields, which records forbid. */
final class RecordSerializer extends Serializer<Object> {
  /** Spark makes many Kryo instances, each with its own serializers; the reflection is shared. */
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          try {
            return Shape.of(type);
          } catch (ReflectiveOperationException e) {
            throw new KryoException("cannot take apart " + type, e);
          }
        }
      };

  @Override
  public void write(Kryo kryo, Output output, Object record) {
    Shape shape = SHAPES.get(record.getClass());
    for (int i = 0; i < shape.types().size(); i++) {
      Object value;
      try {
        value = (Object) shape.getters().get(i).invokeExact(record);
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable e) {
        throw new KryoException("cannot write " + record.getClass(), e);
      }
      if (shape.types().get(i).isPrimitive()) {
        kryo.writeObject(output, value);
      } else {
        kryo.writeClassAndObject(output, value);
      }
    }
  }

  @Override
  public Object read(Kryo kryo, Input input, Class<Object> type) {
    Shape shape = SHAPES.get(type);
    Object[] values = new Object[shape.types().size()];
    for (int i = 0; i < values.length; i++) {
      Class<?> component = shape.types().get(i);
      values[i] =
          component.isPrimitive()
              ? kryo.readObject(input, component)
              : kryo.readClassAndObject(input);
    }
    try {
      return (Object) shape.constructor().invokeExact(values);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new KryoException("cannot build " + type, e);
    }
  }

  private record Shape(List<Class<?>> types, List<MethodHandle> getters, MethodHandle constructor) {
    static Shape of(Class<?> type) throws ReflectiveOperationException {
      RecordComponent[] components = type.getRecordComponents();
      List<MethodHandle> getters = new ArrayList<>();
      for (RecordComponent component : components) {
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        getters.add(
            MethodHandles.lookup().unreflect(accessor).asType(MethodType.genericMethodType(1)));
      }
      Class<?>[] types =
          Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
      Constructor<?> canonical = type.getDeclaredConstructor(types);
      canonical.setAccessible(true);
      return new Shape(
          List.of(types),
          getters,
          MethodHandles.lookup()
              .unreflectConstructor(canonical)
              .asFixedArity()
              .asSpreader(Object[].class, types.length)
              .asType(MethodType.methodType(Object.class, Object[].class)));
    }
  }
}
