import { printable } from "../errors/wording";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { isLoopback } from "../options/server-url";

/** What was found about one database. */
export class Findings {
  readonly list: Json = Json.list();

  /** `role` is what the database is to the user, as in "shard". */
  constructor(
    readonly endpoint: Endpoint,
    public role: string,
  ) {}

  ok(check: string, detail: string): void {
    this.add("ok", check, detail, "");
  }

  /** For what works, but less well or less safely than it could. */
  warn(check: string, detail: string, fix: string): void {
    this.add("warning", check, detail, fix);
  }

  problem(check: string, detail: string, fix: string): void {
    this.add("problem", check, detail, fix);
  }

  /** `protocol` is "" without TLS. `option` says how to ask for the full check. */
  judgeTls(protocol: string, isVerified: bool, option: string): void {
    const state =
      protocol == "" ? "the connection is not encrypted" : `${protocol}, and the server's identity is not checked`;
    if (protocol != "" && isVerified) this.ok("TLS", `${protocol}, and the server's certificate is checked`);
    else if (isLoopback(this.endpoint.host)) this.ok("TLS", `${state}, but it stays on this machine`);
    else this.warn("TLS", state, `${protocol == "" ? "Turn TLS on in the server, and set" : "Set"} ${option}.`);
  }

  toJson(): Json {
    return Json.object().setText("endpoint", this.endpoint.name).setText("role", this.role).set("findings", this.list);
  }

  private add(status: string, check: string, detail: string, fix: string): void {
    const finding = Json.object().setText("check", printable(check)).setText("status", status);
    this.list.push(finding.setText("detail", printable(detail)).setText("fix", printable(fix)));
  }
}
