import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json, JsonKind } from "../json/json";
import { isSpace, lowerCase, replaced } from "../values/characters";

const QUOTES = '"`';

/** Reads text such as `total DESC NULLS FIRST, "order id"`. */
class SortText {
  private position: i32 = 0;

  constructor(private readonly text: string) {}

  addKeysTo(keys: Json): void {
    for (let hasMore = true; hasMore;) {
      const start = this.position;
      const key = this.key();
      hasMore = this.text.charAt(this.position) == ",";
      const isWhole = hasMore ? this.position + 1 < this.text.length : this.position == this.text.length;
      if (!key || !isWhole) {
        const advice = 'Write columns, as in "total DESC NULLS FIRST, id". For an expression, use query.';
        fail(OPTION_INVALID, `orderBy cannot be read from character ${start + 1} on. ${advice}`);
        return;
      }
      keys.push(key);
      this.position++;
    }
  }

  private key(): Json | null {
    this.skipSpace();
    const isQuoted = this.position < this.text.length && QUOTES.includes(this.text.charAt(this.position));
    const name = isQuoted ? this.quotedName() : this.word();
    if (name == "") return null;
    const key = Json.object().setText("column", name);
    let word = lowerCase(this.word());
    key.setFlag("descending", word == "desc");
    if (word == "asc" || word == "desc") word = lowerCase(this.word());
    if (word == "") return key;
    const end = lowerCase(this.word());
    if (word != "nulls" || (end != "first" && end != "last")) return null;
    this.skipSpace();
    return key.setFlag("nullsFirst", end == "first");
  }

  /** "" if its quote is not closed. */
  private quotedName(): string {
    const quote = this.text.charAt(this.position);
    const start = this.position + 1;
    let end = this.text.indexOf(quote, start);
    while (end >= 0 && this.text.charAt(end + 1) == quote) end = this.text.indexOf(quote, end + 2);
    if (end < 0) return "";
    this.position = end + 1;
    const content = this.text.substring(start, end);
    return replaced(content, quote + quote, quote);
  }

  private word(): string {
    this.skipSpace();
    const start = this.position;
    while (this.position < this.text.length && !this.isAtBreak()) this.position++;
    return this.text.substring(start, this.position);
  }

  private isAtBreak(): bool {
    return isSpace(this.text.charCodeAt(this.position)) || `,${QUOTES}`.includes(this.text.charAt(this.position));
  }

  private skipSpace(): void {
    while (isSpace(this.text.charCodeAt(this.position))) this.position++;
  }
}

/** The request's `orderBy` as a list of `{column, descending, nullsFirst}`, with any text in it read. */
export function sortKeys(request: Json): Json {
  const given = request.get("orderBy");
  const items = given.isNull || given.kind == JsonKind.List ? given : Json.list().push(given);
  const keys = Json.list();
  for (let i = 0; i < items.length; i++) {
    const item = items.at(i);
    if (item.kind == JsonKind.Text) new SortText(item.scalar).addKeysTo(keys);
    else if (item.kind == JsonKind.Object) keys.push(item);
    else fail(OPTION_INVALID, "orderBy takes text or a list of columns.");
  }
  return keys;
}
