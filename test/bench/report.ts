export interface Measurement {
  seconds: number;
  cpuSeconds: number;
  peakBytes: number;
  /** What the contender read or wrote, to check against the others. */
  result: string;
  rowsFetched?: string;
}

export interface Contender {
  name: string;
  /** The first run warms up, and is reported apart, unless it is the only one. */
  runs: Measurement[];
}

export function median(values: number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1] ?? NaN;
}

function medianOf(contender: Contender, measure: "seconds" | "cpuSeconds"): number {
  const counted = contender.runs.length > 1 ? contender.runs.slice(1) : contender.runs;
  return median(counted.map((run) => run[measure]));
}

export function printTable(title: string, header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}

/** The first contender is ours. A ratio above 1 means that the peer took longer. */
export function printComparison(title: string, contenders: Contender[]): void {
  const results = new Set(contenders.flatMap(({ runs }) => runs.map((run) => run.result)).filter(Boolean));
  if (results.size > 1) throw new Error(`${title}: the contenders disagree:\n${[...results].join("\n")}`);
  const ours = medianOf(contenders[0] as Contender, "seconds");
  const rows = contenders.map((contender) => [
    contender.name,
    medianOf(contender, "seconds").toFixed(2),
    (medianOf(contender, "seconds") / ours).toFixed(2),
    contender.runs[0]?.seconds.toFixed(2) ?? "",
    medianOf(contender, "cpuSeconds").toFixed(2),
    (Math.max(...contender.runs.map((run) => run.peakBytes)) / 1e6).toFixed(0),
    ...(contender.runs[0]?.rowsFetched ? [contender.runs[0].rowsFetched] : []),
  ]);
  const header = [
    "Contender",
    "Seconds",
    "Ratio to ours",
    "First run",
    "Client CPU seconds",
    "Peak MB",
    "Rows fetched",
  ];
  printTable(title, header.slice(0, rows[0]?.length), rows);
}
