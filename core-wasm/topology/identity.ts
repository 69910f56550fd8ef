import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Endpoint } from "../options/endpoint";
import { Inquiry, Question } from "../planning/inquiry";

/** Two URLs may lead to one database, whose rows would then count twice. `option` is what listed them. */
export function refuseRepeated(inquiry: Inquiry, endpoints: Endpoint[], option: string): void {
  const sql = endpoints.length > 1 ? endpoints[0].dialect.identitySql() : "";
  const seen = new Map<string, string>();
  for (let i = 0; i < endpoints.length && sql != ""; i++) {
    const rows = inquiry.ask(endpoints[i], new Question("identity", sql).mayFail());
    const identity = rows ? rows.at(0).getText("identity") : "";
    if (identity != "" && seen.has(identity)) {
      const both = `${seen.get(identity)} and ${endpoints[i].name}`;
      fail(OPTION_INVALID, `in ${option}, ${both} are the same database, whose rows would be repeated. List it once.`);
    }
    seen.set(identity, endpoints[i].name);
  }
}
