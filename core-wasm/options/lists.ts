import { Json, JsonKind } from "../json/json";
import { replaced } from "../values/characters";

const URL_LISTS = ["shards", "nodes"];
const NAME_LISTS = ["upsert", "shard", "shardServers"];

/** The text that a list stands for in the options that take one. Any other value comes back as it is. */
export function listAsText(option: string, value: Json): Json {
  const hasNames = NAME_LISTS.includes(option);
  if (value.kind != JsonKind.List || !(hasNames || URL_LISTS.includes(option))) return value;
  const items: string[] = [];
  for (let i = 0; i < value.length; i++) {
    const item = value.at(i);
    if (!item.isScalar) return value;
    items.push(hasNames ? `"${replaced(item.scalar, '"', '""')}"` : item.scalar);
  }
  // An empty text would be as if the option had not been given.
  if (items.length == 0) return Json.text(option == "shard" ? "true" : hasNames ? '""' : " ");
  return Json.text(items.join(hasNames ? "," : " "));
}
