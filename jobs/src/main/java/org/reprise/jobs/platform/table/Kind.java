package org.reprise.jobs.platform.table;

import java.time.Instant;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** The Java types that a column can have, and the Parquet type of each. */
enum Kind {
  STRING,
  INT,
  LONG,
  DOUBLE,
  BOOLEAN,
  INSTANT,
  FLOATS;

  static Kind of(Class<?> type) {
    if (type == String.class) {
      return STRING;
    } else if (type == int.class || type == Integer.class) {
      return INT;
    } else if (type == long.class || type == Long.class) {
      return LONG;
    } else if (type == double.class || type == Double.class) {
      return DOUBLE;
    } else if (type == boolean.class || type == Boolean.class) {
      return BOOLEAN;
    } else if (type == Instant.class) {
      return INSTANT;
    } else if (type == float[].class) {
      return FLOATS;
    }
    throw new IllegalArgumentException("no column type for " + type.getTypeName());
  }

  Type field(String name, Type.Repetition repetition) {
    return switch (this) {
      case STRING ->
          Types.primitive(PrimitiveTypeName.BINARY, repetition)
              .as(LogicalTypeAnnotation.stringType())
              .named(name);
      case INT -> Types.primitive(PrimitiveTypeName.INT32, repetition).named(name);
      case LONG -> Types.primitive(PrimitiveTypeName.INT64, repetition).named(name);
      case DOUBLE -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition).named(name);
      case BOOLEAN -> Types.primitive(PrimitiveTypeName.BOOLEAN, repetition).named(name);
      case INSTANT ->
          Types.primitive(PrimitiveTypeName.INT64, repetition)
              .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS))
              .named(name);
      case FLOATS -> Types.list(repetition).requiredElement(PrimitiveTypeName.FLOAT).named(name);
    };
  }

  /** Whether a stored field holds this kind. Other writers make every field optional. */
  boolean reads(Type stored) {
    if (this == FLOATS) {
      Type inner = stored;
      for (int level = 0; level < 2; level++) {
        if (inner.isPrimitive() || inner.asGroupType().getFieldCount() != 1) {
          return false;
        }
        inner = inner.asGroupType().getType(0);
      }
      return inner.isPrimitive()
          && inner.asPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.FLOAT;
    }
    if (!stored.isPrimitive() || stored.isRepetition(Type.Repetition.REPEATED)) {
      return false;
    }
    if (this == INSTANT) {
      return stored.getLogicalTypeAnnotation()
              instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time
          && time.getUnit() == LogicalTypeAnnotation.TimeUnit.MICROS;
    }
    return stored.asPrimitiveType().getPrimitiveTypeName()
        == field("any", Type.Repetition.REQUIRED).asPrimitiveType().getPrimitiveTypeName();
  }
}
