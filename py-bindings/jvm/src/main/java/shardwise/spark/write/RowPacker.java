package shardwise.spark.write;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import scala.collection.Iterator;
import shardwise.core.Core;

/** Turns Spark's rows into the batches that the core's encoder takes (docs/wasm-boundary.md). */
final class RowPacker {
  private final ColumnPacker[] packers;
  private final int[] ordinals;
  private final int sliceBytes;

  RowPacker(JsonNode script, StructType schema, ZoneId zone) {
    List<JsonNode> columns = new ArrayList<>();
    script.path("marks").forEach(columns::add);
    script.path("columns").forEach(columns::add);
    packers = new ColumnPacker[columns.size()];
    ordinals = new int[columns.size()];
    sliceBytes = script.path("sliceBytes").asInt();
    for (int i = 0; i < packers.length; i++) {
      ordinals[i] = columns.get(i).path("index").asInt();
      boolean isShifted = columns.get(i).path("inJvmZone").asBoolean();
      packers[i] = new ColumnPacker(schema.apply(ordinals[i]).dataType(), isShifted ? zone : null);
    }
  }

  /** Puts the next rows into the core's input, and returns their length. 0 if there are none. */
  int fill(Core core, Iterator<InternalRow> rows) {
    int count = 0;
    for (long bytes = 0; bytes < sliceBytes && rows.hasNext(); count++) {
      bytes += add(rows.next());
    }
    if (count == 0) {
      return 0;
    }
    int arrays = 0;
    int size = 0;
    for (ColumnPacker packer : packers) {
      arrays += packer.arrays();
      size = Math.addExact(size, packer.size());
    }
    int start = Integer.BYTES + arrays * ColumnPacker.DESCRIPTION_BYTES;
    int place = core.loadInput(start + size);
    ByteBuffer descriptions = view(core, place, start).putInt(count);
    ByteBuffer buffers = view(core, place, start + size).position(start);
    for (ColumnPacker packer : packers) {
      packer.moveTo(descriptions, buffers);
    }
    return buffers.position();
  }

  private long add(InternalRow row) {
    long bytes = 0;
    for (int i = 0; i < packers.length; i++) {
      bytes += packers[i].add(row, ordinals[i]);
    }
    return bytes;
  }

  private static ByteBuffer view(Core core, int place, int length) {
    return ByteBuffer.wrap(core.memory()).slice(place, length).order(ByteOrder.LITTLE_ENDIAN);
  }
}
