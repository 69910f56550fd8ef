import { OPTION_UNSUPPORTED, REQUEST_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json } from "../json/json";
import { describeLoad } from "../loading/description";
import { FileOptions } from "../loading/file-options";
import { readJob } from "../loading/jobs/job";
import { FileLayout } from "../loading/layout";
import { Outcome } from "../loading/outcome";
import { planFiles } from "../loading/planner";
import { Finder } from "../loading/records/finder";
import { RowReader } from "../loading/records/row-reader";
import { sniffFile } from "../loading/sniffing/sniff";
import { countIn } from "../loading/surveyed-file";
import { Converter } from "../loading/typing/converter";
import { Expectations } from "../loading/typing/expectations";
import { typeFolders } from "../loading/typing/folder-columns";
import { Survey } from "../loading/typing/survey";
import { Stream } from "../stages/stream";

// The operations of a load that need no database.

function splitOptions(options: FileOptions): Json {
  if (!options.isJob && (options.has("data_path") || options.has("sql_file")))
    fail(OPTION_UNSUPPORTED, "data_path and sql_file are for a job of shardwise-load. Here the file is an argument.");
  return Json.object()
    .set("options", options.rest)
    .setText("path", options.text("data_path"))
    .setText("rejectFile", options.text("rejectFile"))
    .setInteger("mostRejects", options.count("maxRejects"));
}

/** A `pass` is `survey`, `rows` or `find`. */
export function openPass(call: Json): Stream {
  const options = FileOptions.parse(call.get("request"));
  const layout = FileLayout.fromJson(call.get("layout"));
  const part = call.get("part");
  const reader = new RowReader(layout, options).open(part.has("names") ? part.getTexts("names") : layout.names);
  if (reader.names.length < layout.names.length && !layout.isJson)
    fail(REQUEST_INVALID, "the part has fewer columns than its file's layout.");
  if (call.getText("pass") == "rows")
    return new Converter(reader, countIn(part, "rowsBefore"), options).open(
      call.get("columns"),
      part.get("places"),
      layout.isJson,
    );
  if (call.getText("pass") == "find") {
    const origins = call.getTexts("origins").map<i64>((origin) => I64.parseInt(origin));
    return new Finder(reader, layout, part, origins, countIn(part, "rowsBefore"));
  }
  const mostFaults = call.getFlag("isCut") ? -1 : options.count("maxRejects");
  return new Survey(
    reader,
    layout,
    new Expectations(call.get("target"), options),
    call.getFlag("checksDoubles"),
    mostFaults,
  );
}

/** Null if `name` is not one of them. */
export function runLoadOperation(name: string, call: Json): Json | null {
  if (name == "readJob") return readJob(call.getTexts("arguments"), call.get("answers"));
  if (name == "typeFolders") return typeFolders(call.getTexts("folders"));
  if (name == "describeLoad")
    return Json.object().setText("text", describeLoad(call.get("layouts"), call.get("plan"), call.get("write")));
  if (!["splitOptions", "sniffFile", "planFiles", "reportLoad"].includes(name)) return null;
  const options = FileOptions.parse(call.get("request"));
  if (name == "splitOptions") return splitOptions(options);
  if (name == "sniffFile")
    return sniffFile(call.get("file"), options, new Expectations(call.get("target"), options).names);
  if (name == "planFiles") return planFiles(call.get("files"), call.get("target"), options);
  return new Outcome(call, options).report();
}
