import { ScannedSql, Syntax, TokenKind } from "./scanner";

const ESCAPES = ["d", "t", "ts"];
const KEYWORDS = ["DATE", "TIME", "TIMESTAMP"];

/** `??` and the date and time literals in braces, which the JDBC driver would have turned into SQL. */
export function withoutJdbcEscapes(text: string, syntax: Syntax): string {
  const sql = ScannedSql.scan(text, syntax);
  const pieces: string[] = [];
  let copied = 0;
  for (let i = 0; i < sql.length; i++) {
    const token = sql.at(i);
    const escape = token.is("{") && sql.at(i + 3).is("}") ? ESCAPES.indexOf(sql.at(i + 1).text) : -1;
    if (token.is("?") && sql.at(i + 1).is("?") && sql.at(i + 1).start == token.end) {
      pieces.push(text.substring(copied, token.end));
      copied = sql.at(++i).end;
    } else if (escape >= 0 && sql.at(i + 2).kind == TokenKind.Text) {
      pieces.push(`${text.substring(copied, token.start)} ${KEYWORDS[escape]} ${sql.between(i + 2, i + 2)} `);
      copied = sql.at(i + 3).end;
    }
  }
  return pieces.join("") + text.substring(copied);
}
