import { Json } from "../../json/json";
import { DataType, TypeId } from "../../types/data-type";
import { DateOrder } from "../spelling/date";

/** How the texts of one column become values. */
export class Reading {
  type: DataType = new DataType(TypeId.Text);
  /** What the user knows that type as. */
  typeName: string = "";
  hasDecimalComma: bool = false;
  order: DateOrder = DateOrder.DayFirst;
  /** 0 if a year of two digits is a bad value. */
  firstYear: i32 = 0;
  /** How it was spelt, or why it is text, for the report. */
  remark: string = "";

  constructor(readonly name: string) {}

  static fromJson(json: Json): Reading {
    const reading = new Reading(json.getText("name"));
    const type = DataType.parse(json.getText("type"));
    if (type && type.id != TypeId.List) reading.type = type;
    reading.typeName = json.getText("typeName");
    reading.hasDecimalComma = json.getFlag("hasDecimalComma");
    reading.order = json.getInteger("order");
    reading.firstYear = json.getInteger("firstYear");
    return reading;
  }

  toJson(): Json {
    return Json.object()
      .setText("name", this.name)
      .setText("type", this.type.toString())
      .setText("typeName", this.typeName == "" ? this.type.toString() : this.typeName)
      .setFlag("hasDecimalComma", this.hasDecimalComma)
      .setInteger("order", this.order)
      .setInteger("firstYear", this.firstYear)
      .setText("remark", this.remark);
  }
}
