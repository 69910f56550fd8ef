import { Settings } from "../options/settings";
import { mayBeNulled } from "../pushdown/column-rules";
import { Column } from "../types/column";
import { DataType, TypeId } from "../types/data-type";
import { sparkTypeOf } from "../types/spark-type";
import { replaced } from "../values/characters";
import { MAX_DECIMAL_DIGITS } from "../values/decimal";

// What a column's values may suffer on their way from the database to Arrow and to Spark.

function innermost(type: DataType): DataType {
  return type.id == TypeId.List ? innermost(type.element!) : type;
}

function mayRoundPlaces(column: Column, settings: Settings): bool {
  const type = innermost(column.type);
  if (type.id != TypeId.Decimal) return false;
  if (settings.dialect.typesVaryByRow) return true;
  const stored = column.storedType;
  if (stored) return stored.id == TypeId.Decimal ? stored.scale > type.scale : !stored.isInteger;
  // Only a type that was cut down to the most digits can have lost places.
  const hasDeclaredScale = replaced(column.databaseType, " ", "").includes(`,${type.scale})`);
  return type.precision == MAX_DECIMAL_DIGITS && !hasDeclaredScale;
}

function mayRoundToFloat(column: Column): bool {
  const stored = column.storedType;
  if (!stored || !column.type.isFloat) return false;
  const isBinary = stored.isInteger || stored.isFloat || stored.id == TypeId.Boolean;
  return !isBinary || stored.width >= column.type.width;
}

/** The ways in which a value may be read as another. */
export function lossesOf(column: Column, settings: Settings): string[] {
  const losses: string[] = [];
  const type = column.type;
  if (mayRoundPlaces(column, settings)) {
    losses.push(`Places beyond ${innermost(type).scale} are rounded, with a warning.`);
  }
  if (mayRoundToFloat(column)) losses.push(`It becomes the nearest ${type.toString()}.`);
  if (mayBeNulled(column, settings)) losses.push(`A value that ${type.toString()} cannot hold becomes NULL.`);
  const isZoneless = type.id == TypeId.Timestamp || type.id == TypeId.Time;
  if (isZoneless && sparkTypeOf(column, settings) == "timestamp_ltz") {
    losses.push("Spark takes it for a time in the JVM's zone, as jdbc does. preferTimestampNTZ=true keeps it exact.");
  }
  return losses;
}

/** Whether a value that the database can hold would stop the read. */
export function mayBeRefused(column: Column, settings: Settings): bool {
  return column.mayNotFit && !mayBeNulled(column, settings);
}
