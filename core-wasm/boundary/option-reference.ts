import { Json } from "../json/json";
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
  const groups = Json.list();
  for (let i = 0; i < OPTION_GROUPS.length; i++) {
    const options = Json.list();
    const specs = OPTION_GROUPS[i].specs;
    for (let j = 0; j < specs.length; j++) options.push(optionJson(specs[j]));
    groups.push(Json.object().setText("title", OPTION_GROUPS[i].title).set("options", options));
  }
  return Json.object().set("groups", groups);
}
