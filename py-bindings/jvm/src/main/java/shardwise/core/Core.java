package shardwise.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dylibso.chicory.runtime.ExportFunction;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.wasm.WasmModule;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import shardwise.ShardwiseException;

/** One instance of the WASM core, for one thread at a time. docs/wasm-boundary.md has the calls. */
public final class Core {
  private static final int ABI_VERSION = 1;
  private static final WasmModule MODULE = CompiledCore.load();

  /** In the order of the core's numbers. */
  public enum ScanStatus {
    NEEDS_INPUT,
    BATCH_READY,
    DONE,
    FAILED,
    INPUT_ENDED
  }

  private static final ScanStatus[] STATUSES = ScanStatus.values();

  private final Instance instance =
      Instance.builder(MODULE)
          .withMachineFactory(CompiledCore::create)
          .withMemoryFactory(FlatMemory::new)
          .build();
  private final FlatMemory memory = (FlatMemory) instance.memory();
  private final ExportFunction scanInput = instance.export("scanInput");
  private final ExportFunction scanAdvance = instance.export("scanAdvance");

  public Core() {
    if (instance.export("abiVersion").apply()[0] != ABI_VERSION) {
      throw new ShardwiseException(
          "INSTALL_INCOMPLETE", "the WASM core is of another version. Build the jar again.", false);
    }
  }

  /** The instance's memory, until the next call. */
  public byte[] memory() {
    return memory.bytes();
  }

  /** Takes and gives the JSON as text. A failure is a reply with {@code error}. */
  public String exchange(String call) {
    byte[] bytes = call.getBytes(UTF_8);
    memory.write(checked(instance.export("callInput").apply(bytes.length)[0]), bytes);
    int reply = (int) instance.export("call").apply()[0];
    return new String(memory.bytes(), reply + 4, memory.readInt(reply), UTF_8);
  }

  /** Throws the core's coded error, if it gives one. */
  public ObjectNode call(String op, ObjectNode members) {
    ObjectNode reply = attempt(op, members);
    if (reply.has("error")) {
      throw exceptionOf(reply.get("error"));
    }
    return reply;
  }

  /** A failure is a reply with {@code error}. */
  public ObjectNode attempt(String op, ObjectNode members) {
    return Json.parse(exchange(Json.object().put("op", op).setAll(members).toString()));
  }

  public static ShardwiseException exceptionOf(JsonNode error) {
    return new ShardwiseException(
        error.path("code").asText(),
        error.path("message").asText(),
        error.path("retryable").asBoolean());
  }

  /** The place in {@link #memory} where up to {@code length} bytes of the scan's input may go. */
  public int scanInput(int length) {
    return checked(scanInput.apply(length)[0]);
  }

  /** Takes {@code length} bytes from that place, which may be none, and decodes on. */
  public ScanStatus scanAdvance(int length) {
    return STATUSES[(int) scanAdvance.apply(length)[0]];
  }

  /** The place of the ready batch's description. */
  public int scanBatch() {
    return (int) instance.export("scanBatch").apply()[0];
  }

  /** The place in {@link #memory} where a batch of up to {@code length} bytes may go. */
  public int loadInput(int length) {
    return checked(instance.export("loadInput").apply(length)[0]);
  }

  /** Encodes the batch of {@code length} bytes that is there. With 0, it ends the last chunk. */
  public ScanStatus loadAdvance(int length) {
    return STATUSES[(int) instance.export("loadAdvance").apply(length)[0]];
  }

  /** After a chunk: whether another is ready. */
  public ScanStatus loadNext() {
    return STATUSES[(int) instance.export("loadNext").apply()[0]];
  }

  /** The place of the ready chunk's length, number of rows and target, which its bytes follow. */
  public int loadChunk() {
    return (int) instance.export("loadChunk").apply()[0];
  }

  private static int checked(long place) {
    if (place == 0) {
      throw new ShardwiseException(
          "LIMIT_EXCEEDED", "a request or a row is too large. Make it smaller.", false);
    }
    return (int) place;
  }
}
