import { UNLIMITED } from "../../encoding/shape";
import { Json } from "../../json/json";
import { indexOfName } from "../../types/column";
import { CustomType, parseColumnTypes } from "../../types/custom-schema";
import { DataType, TypeId } from "../../types/data-type";
import { Filling, Slot } from "../../writing/slot";
import { FileOptions } from "../file-options";
import { FileLayout } from "../layout";

/** The type that a column of a file is to have, whatever its values look like. */
export class Expected {
  /** For a decimal. */
  wholeDigits: i32 = UNLIMITED;
  places: i32 = UNLIMITED;
  /** Whether the user has said so, and not the table. */
  isGiven: bool = false;

  constructor(
    readonly type: DataType,
    readonly databaseType: string,
  ) {}
}

/** What a load needs to know of a table's column. It has no `type` if any will do. */
export function slotJson(slot: Slot): Json {
  const shape = slot.shape;
  const isParsed = !shape.isList && (shape.type.isNumber || shape.type.isCalendar || shape.id == TypeId.Boolean);
  const id = isParsed || (shape.id == TypeId.Binary && !shape.isList) ? shape.id : TypeId.Text;
  return Json.object()
    .setText("name", slot.name)
    .setText("type", slot.facts.getFlag("untyped") ? "" : new DataType(id, 1).toString())
    .setText("databaseType", slot.databaseType)
    .setInteger("wholeDigits", shape.wholeDigits)
    .setInteger("places", shape.places)
    .setFlag("isComputed", slot.filling == Filling.Computed)
    .setFlag("isNumbered", slot.filling == Filling.Identity);
}

/** The types that `columnTypes` and the table give the columns of the files. */
export class Expectations {
  readonly given: CustomType[];
  /** The columns of the table, if the rows go into one that exists. */
  readonly names: string[] = [];
  private readonly columns: Json[] = [];

  /** `target` is the result of `loadTarget`. */
  constructor(
    private readonly target: Json,
    options: FileOptions,
  ) {
    this.given = parseColumnTypes(options.text("columnTypes"), options.nameOf("columnTypes"));
    const columns = target.get("columns");
    for (let i = 0; i < columns.length; i++) {
      this.columns.push(columns.at(i));
      this.names.push(columns.at(i).getText("name"));
    }
  }

  goByPosition(layout: FileLayout): bool {
    return !layout.hasHeader || this.target.getFlag("byPosition");
  }

  of(name: string, layout: FileLayout): Expected | null {
    const givenNames = this.given.map<string>((entry) => entry.columnName);
    const place = indexOfName(givenNames, name);
    if (place >= 0) return this.fromOption(this.given[place].type);
    const column = this.columnFor(name, layout);
    const type = column ? DataType.parse(column.getText("type")) : null;
    if (!column || !type) return null;
    const expected = new Expected(type, column.getText("databaseType"));
    expected.wholeDigits = column.getInteger("wholeDigits");
    expected.places = column.getInteger("places");
    return expected;
  }

  private fromOption(type: DataType): Expected {
    const isParsed = type.isNumber || type.isCalendar || type.id == TypeId.Boolean || type.id == TypeId.Binary;
    const expected = new Expected(isParsed ? type : new DataType(TypeId.Text), type.toString());
    expected.isGiven = true;
    expected.wholeDigits = type.precision - type.scale;
    expected.places = type.scale;
    return expected;
  }

  /** As the write will match them. */
  private columnFor(name: string, layout: FileLayout): Json | null {
    let columns = this.columns;
    let place = indexOfName(this.names, name);
    if (this.goByPosition(layout)) {
      place = layout.names.indexOf(name);
      if (columns.length > layout.names.length) columns = columns.filter((column) => !column.getFlag("isComputed"));
      if (columns.length > layout.names.length) columns = columns.filter((column) => !column.getFlag("isNumbered"));
    }
    if (place < 0 || place >= columns.length) return null;
    return columns[place];
  }
}
