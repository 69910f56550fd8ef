import { Json } from "../../json/json";
import { hexValue } from "../../values/characters";

const NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

/** Hive escapes only ASCII characters. */
function unescaped(text: string): string {
  const parts = text.split("%");
  for (let i = 1; i < parts.length; i++) {
    const high = hexValue(parts[i].charCodeAt(0));
    const low = hexValue(parts[i].charCodeAt(1));
    parts[i] = high < 0 || low < 0 ? `%${parts[i]}` : String.fromCharCode(high * 16 + low) + parts[i].substring(2);
  }
  return parts.join("");
}

/** Spark's `partitionBy` keeps a column in the names of folders, such as `year=2024/month=1`. NULL is "". */
export function folderColumns(folders: string): Json {
  const columns = Json.object();
  const names = folders.split("/");
  for (let i = 0; i < names.length; i++) {
    const equals = names[i].indexOf("=");
    const value = names[i].substring(equals + 1);
    if (equals > 0)
      columns.setText(unescaped(names[i].substring(0, equals)), value == NO_VALUE ? "" : unescaped(value));
  }
  return columns;
}
