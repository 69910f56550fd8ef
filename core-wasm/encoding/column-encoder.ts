import { noteGarbage } from "../boundary/garbage";
import { failed } from "../errors/failure";
import { Json } from "../json/json";
import { Refusals } from "../rejects/refusals";
import { RowScreen } from "../rejects/row-screen";
import { DataType } from "../types/data-type";
import { Extent } from "./extent";
import { Field, Format, OVERHEAD_BYTES } from "./formats/format";
import { Input } from "./input";
import { Layout } from "./layout";
import { Destination } from "./passes/pass";
import { Pipeline } from "./pipeline";
import { Shape } from "./shape";
import { Values } from "./values";

export const MOST_CHUNK_BYTES = 640 * 1024 * 1024;

/** The value of `values` that an element of its innermost lists belongs to. */
function holderOf(values: Values, element: i32): i32 {
  const child = values.child;
  if (!child) return element;
  const place = holderOf(child, element) + values.offset(0);
  let holder = 0;
  while (values.offset(holder + 1) <= place) holder++;
  return holder;
}

function inLists(leaf: Values, depth: i32): Values {
  if (depth == 0) return leaf;
  const list = new Values(DataType.list(leaf.type));
  list.child = inLists(leaf, depth - 1);
  return list;
}

/** One column's way from the input to the format. */
export class ColumnEncoder {
  readonly field: Field;
  readonly pipeline: Pipeline;
  readonly extent: Extent;
  private readonly name: string;
  private readonly leaf: Values;
  private readonly root: Values;

  constructor(
    json: Json,
    private readonly layout: Layout,
    private readonly format: Format,
    isScreened: bool,
  ) {
    const destination = new Destination(
      Shape.fromJson(json.get("shape")),
      json.getText("subject"),
      json.getText("advice"),
    );
    const leaf = new Values(layout.type);
    const root = inLists(leaf, layout.depth);
    const extent = new Extent();
    if (isScreened) destination.refusals = new Refusals();
    const pipeline = new Pipeline(layout, destination, extent, json.getFlag("measured"));
    this.name = json.getText("name");
    this.leaf = leaf;
    this.root = root;
    this.extent = extent;
    this.pipeline = pipeline;
    this.field = new Field(destination, root, pipeline.type, layout.isAllNull);
    this.field.kind = format.kindOf(this.field);
  }

  /** Takes the column's part of a batch. Returns the most bytes that it can become. */
  take(input: Input, rows: i32): i64 {
    let bytes: i64 = 0;
    let parent: Values | null = null;
    let values = this.root;
    for (let level = 0; level < this.layout.depth; level++) {
      parent = values;
      values = values.child!;
    }
    if (parent) parent.child = this.leaf;
    input.next(this.root, this.layout, rows);
    if (failed()) return 0;
    if (<i64>this.leaf.length * OVERHEAD_BYTES > MOST_CHUNK_BYTES) return MOST_CHUNK_BYTES;
    const result = this.pipeline.run(this.leaf);
    if (failed()) return 0;
    if (parent) parent.child = result;
    else this.field.values = result;
    if (parent) bytes += <i64>rows * OVERHEAD_BYTES;
    if (result.type.isBytes) bytes += <i64>result.totalSize * this.format.growth;
    return bytes + <i64>result.length * OVERHEAD_BYTES;
  }

  /** Tells the screen of the rows whose values `take` refused. */
  report(screen: RowScreen): void {
    const refusals = this.field.destination.refusals!;
    if (refusals.places.length > 0) noteGarbage();
    for (let i = 0; i < refusals.places.length; i++) {
      screen.refuse(holderOf(this.root, refusals.places[i]), this.name, refusals.reasons[i]);
    }
    refusals.clear();
  }
}
