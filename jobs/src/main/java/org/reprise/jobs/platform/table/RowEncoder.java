package org.reprise.jobs.platform.table;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** Takes records apart for Parquet. */
final class RowEncoder<R extends Record> extends WriteSupport<R> {
  private final Table<R> table;
  private @Nullable RecordConsumer consumer;

  RowEncoder(Table<R> table) {
    this.table = table;
  }

  @Override
  @SuppressWarnings("deprecation") // Abstract in the superclass.
  public WriteContext init(Configuration unused) {
    return new WriteContext(table.schema(), Map.of());
  }

  @Override
  public WriteContext init(ParquetConfiguration unused) {
    return new WriteContext(table.schema(), Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    this.consumer = consumer;
  }

  @Override
  public void write(R row) {
    RecordConsumer out = Objects.requireNonNull(consumer);
    List<ParquetColumn> columns = table.columns();
    out.startMessage();
    for (int i = 0; i < columns.size(); i++) {
      ParquetColumn column = columns.get(i);
      Object value = column.valueIn(row);
      if (value != null) {
        out.startField(column.name(), i);
        add(out, column.kind(), value);
        out.endField(column.name(), i);
      } else if (!column.nullable()) {
        throw new IllegalArgumentException(column.name() + " is not nullable, but null in " + row);
      }
    }
    out.endMessage();
  }

  private static void add(RecordConsumer out, Kind kind, Object value) {
    switch (kind) {
      case STRING ->
          out.addBinary(
              Binary.fromConstantByteArray(((String) value).getBytes(StandardCharsets.UTF_8)));
      case INT -> out.addInteger((Integer) value);
      case LONG -> out.addLong((Long) value);
      case DOUBLE -> out.addDouble((Double) value);
      case BOOLEAN -> out.addBoolean((Boolean) value);
      case INSTANT -> out.addLong(epochMicros((Instant) value));
      case FLOATS -> addList(out, (float[]) value);
    }
  }

  private static long epochMicros(Instant time) {
    return Math.addExact(
        Math.multiplyExact(time.getEpochSecond(), 1_000_000), time.getNano() / 1000);
  }

  private static void addList(RecordConsumer out, float[] values) {
    out.startGroup();
    if (values.length > 0) {
      out.startField("list", 0);
      for (float value : values) {
        out.startGroup();
        out.startField("element", 0);
        out.addFloat(value);
        out.endField("element", 0);
        out.endGroup();
      }
      out.endField("list", 0);
    }
    out.endGroup();
  }
}
