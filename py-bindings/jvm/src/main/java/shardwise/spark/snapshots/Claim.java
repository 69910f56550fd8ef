package shardwise.spark.snapshots;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import shardwise.core.Json;

/** A task's request for the snapshot in which to read its partition. */
record Claim(
    String scanId, int scanPartitions, int stageId, int stagePartitions, ObjectNode members) {
  static Claim parse(String text) {
    ObjectNode json = Json.parse(text);
    return new Claim(
        json.path("scanId").asText(),
        json.path("scanPartitions").asInt(),
        json.path("stageId").asInt(),
        json.path("stagePartitions").asInt(),
        (ObjectNode) json.path("members"));
  }

  String toJson() {
    return Json.object()
        .put("scanId", scanId)
        .put("scanPartitions", scanPartitions)
        .put("stageId", stageId)
        .put("stagePartitions", stagePartitions)
        .set("members", members)
        .toString();
  }

  JsonNode task() {
    return members.path("task");
  }

  int partition() {
    return task().path("index").asInt();
  }

  String endpoint() {
    return task().path("partition").path("endpoint").asText();
  }

  /** The members hold secrets. */
  @Override
  public String toString() {
    return "Claim " + scanId;
  }
}
