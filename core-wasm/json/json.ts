export enum JsonKind {
  Null,
  Boolean,
  Number,
  Text,
  List,
  Object,
}

/**
 * A JSON value. Reading never fails: a missing or mistyped member reads as null.
 * The published JSON libraries trap on bad input, where the boundary must give a coded error.
 */
export class Json {
  /** A list's items, or an object's values. Objects are small and many, and a Map for each would cost far more. */
  private items: Json[] | null = null;
  private names: string[] | null = null;
  /** The rows of an answer have one list of names between them. */
  private sharesNames: bool = false;

  /** `scalar` is the text of a string, a number or a boolean, so that no digit is lost. */
  constructor(
    readonly kind: JsonKind,
    readonly scalar: string = "",
  ) {}

  static text(value: string): Json {
    return new Json(JsonKind.Text, value);
  }

  static integer(value: i64): Json {
    return new Json(JsonKind.Number, value.toString());
  }

  static boolean(value: bool): Json {
    return value ? JSON_TRUE : JSON_FALSE;
  }

  static list(): Json {
    return new Json(JsonKind.List);
  }

  static object(): Json {
    return new Json(JsonKind.Object);
  }

  /** `names` is null for a list. It may be given again, and is never changed. */
  static holding(items: Json[], names: string[] | null): Json {
    const json = names ? Json.object() : Json.list();
    json.items = items;
    json.names = names;
    json.sharesNames = true;
    return json;
  }

  static texts(values: string[]): Json {
    const list = Json.list();
    for (let i = 0; i < values.length; i++) list.push(Json.text(values[i]));
    return list;
  }

  get isNull(): bool {
    return this.kind == JsonKind.Null;
  }

  get isScalar(): bool {
    return this.kind == JsonKind.Boolean || this.kind == JsonKind.Number || this.kind == JsonKind.Text;
  }

  get length(): i32 {
    const items = this.items;
    return items && this.kind == JsonKind.List ? items.length : 0;
  }

  at(index: i32): Json {
    return index >= 0 && index < this.length ? this.items![index] : JSON_NULL;
  }

  push(value: Json): Json {
    if (this.kind == JsonKind.List) this.append(value);
    return this;
  }

  keys(): string[] {
    const names = this.names;
    return names ? names : [];
  }

  /** The value of the key at that place. */
  valueAt(place: i32): Json {
    return place < this.keys().length ? this.items![place] : JSON_NULL;
  }

  get(key: string): Json {
    const place = this.placeOf(key);
    return place >= 0 ? unchecked(this.items![place]) : JSON_NULL;
  }

  has(key: string): bool {
    return !this.get(key).isNull;
  }

  getText(key: string): string {
    return this.get(key).scalar;
  }

  getTexts(key: string): string[] {
    const list = this.get(key);
    const texts: string[] = [];
    for (let i = 0; i < list.length; i++) texts.push(list.at(i).scalar);
    return texts;
  }

  /** Databases answer in text, so a number may come as either. */
  getNumber(key: string, fallback: f64 = 0): f64 {
    const value = parseFloat(this.getText(key));
    return isFinite(value) ? value : fallback;
  }

  getInteger(key: string, fallback: i32 = 0): i32 {
    return <i32>this.getNumber(key, fallback);
  }

  getFlag(key: string): bool {
    const text = this.getText(key);
    return text == "true" || text == "1";
  }

  set(key: string, value: Json): Json {
    if (this.kind != JsonKind.Object) return this;
    const place = this.placeOf(key);
    if (place >= 0) {
      this.items![place] = value;
      return this;
    }
    if (this.sharesNames || !this.names) this.names = this.names ? this.names!.slice() : [];
    this.sharesNames = false;
    this.names!.push(key);
    this.append(value);
    return this;
  }

  setText(key: string, value: string): Json {
    return this.set(key, Json.text(value));
  }

  setTexts(key: string, values: string[]): Json {
    return this.set(key, Json.texts(values));
  }

  setInteger(key: string, value: i64): Json {
    return this.set(key, Json.integer(value));
  }

  /** A negative estimate means "not known". */
  setEstimate(key: string, value: f64): Json {
    return this.set(key, value < 0 ? JSON_NULL : Json.integer(<i64>Math.min(Math.round(value), 9e15)));
  }

  setFlag(key: string, value: bool): Json {
    return this.set(key, Json.boolean(value));
  }

  private append(value: Json): void {
    if (!this.items) this.items = [];
    this.items!.push(value);
  }

  /** Of a key that was given twice, the last counts. */
  private placeOf(key: string): i32 {
    const names = this.names;
    let place = names ? names.length - 1 : -1;
    while (place >= 0 && (unchecked(names![place]).length != key.length || unchecked(names![place]) != key)) place--;
    return place;
  }
}

export const JSON_NULL = new Json(JsonKind.Null);
const JSON_TRUE = new Json(JsonKind.Boolean, "true");
const JSON_FALSE = new Json(JsonKind.Boolean, "false");
