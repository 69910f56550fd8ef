import { Json } from "../json/json";
import { FILE_OPTIONS } from "../loading/file-options";
import { OptionKind, OptionSpec } from "../options/option-spec";
import { OPTION_GROUPS } from "../options/option-table";

function optionJson(spec: OptionSpec): Json {
  return Json.object()
    .setTexts("names", [spec.name].concat(spec.aliases))
    .setText("values", spec.kind == OptionKind.Text ? "" : spec.allowedValues)
    .setText("default", spec.usual)
    .setText("meaning", spec.meaning);
}

export function optionReference(): Json {
  const all = OPTION_GROUPS.concat([FILE_OPTIONS]);
  const groups = Json.list();
  for (let i = 0; i < all.length; i++) {
    const options = Json.list();
    const specs = all[i].specs;
    for (let j = 0; j < specs.length; j++) options.push(optionJson(specs[j]));
    groups.push(Json.object().setText("title", all[i].title).set("options", options));
  }
  return Json.object().set("groups", groups);
}
