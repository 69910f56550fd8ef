import { Json } from "../json/json";
import { HostRewrite } from "../locality/host-rewrite";

export function rewriteHost(call: Json): Json {
  const rewrite = HostRewrite.parse(call.getText("rule"));
  return rewrite ? Json.object().setText("host", rewrite.apply(call.getText("host"))) : Json.object();
}
