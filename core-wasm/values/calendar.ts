// Dates are proleptic Gregorian and count from 1970-01-01, as in Arrow and Spark.

export const MICROS_PER_SECOND: i64 = 1000000;
export const MICROS_PER_DAY: i64 = 86400 * MICROS_PER_SECOND;

const DAYS_PER_400_YEARS: i64 = 146097;
const DAYS_FROM_YEAR_ONE_TO_EPOCH: i64 = 719162;
/** Whole cycles of the calendar that make any year positive, so that division rounds down. */
const SHIFT_CYCLES = 20000;
const DAYS_BEFORE_MONTH = memory.data<i32>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);

export function floorDivide(value: i64, divisor: i64): i64 {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

function daysBeforeMonth(year: i32, month: i32): i32 {
  const isLeap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return load<i32>(DAYS_BEFORE_MONTH + (month - 1) * 4) + (isLeap && month > 2 ? 1 : 0);
}

export function isRealDate(year: i32, month: i32, day: i32): bool {
  if (month < 1 || month > 12 || day < 1) return false;
  return day <= daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);
}

export function epochDay(year: i32, month: i32, day: i32): i64 {
  const past = year - 1 + SHIFT_CYCLES * 400;
  const days = <i64>past * 365 + (past / 4 - past / 100 + past / 400) + daysBeforeMonth(year, month) + day - 1;
  return days - SHIFT_CYCLES * DAYS_PER_400_YEARS - DAYS_FROM_YEAR_ONE_TO_EPOCH;
}

/** Whether the year has four digits and no era, so that every database reads it alike. */
export function isOrdinaryDay(days: i64): bool {
  return days >= epochDay(1, 1, 1) && days <= epochDay(9999, 12, 31);
}

function padded(value: i64, digits: i32): string {
  return value.toString().padStart(digits, "0");
}

export function yearOf(days: i64): i32 {
  let year = <i32>floorDivide(days * 400, DAYS_PER_400_YEARS) + 1971;
  while (epochDay(year, 1, 1) > days) year--;
  return year;
}

export function monthOf(days: i64, year: i32): i32 {
  let month = 12;
  while (epochDay(year, month, 1) > days) month--;
  return month;
}

export function formatDate(days: i64): string {
  const year = yearOf(days);
  const month = monthOf(days, year);
  const day = days - epochDay(year, month, 1) + 1;
  return `${year < 0 ? "-" : ""}${padded(abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

export function formatTime(micros: i64): string {
  const seconds = micros / MICROS_PER_SECOND;
  const fraction = micros % MICROS_PER_SECOND;
  const clock = `${padded(seconds / 3600, 2)}:${padded((seconds / 60) % 60, 2)}:${padded(seconds % 60, 2)}`;
  return fraction == 0 ? clock : `${clock}.${padded(fraction, 6)}`;
}

export function formatTimestamp(micros: i64): string {
  const days = floorDivide(micros, MICROS_PER_DAY);
  return `${formatDate(days)} ${formatTime(micros - days * MICROS_PER_DAY)}`;
}
