import type { AnnotatedPlan } from "../annotated-plan.js";
import type { Outcome } from "../planning.js";
import { type Child, element } from "./dom.js";
import { bytes, counted, sentence, short, whole } from "./wording.js";

/** Above this, the other connections stand idle for a good part of the read. */
const NOTABLE_IMBALANCE = 1.5;

function origin({ shards, database, route }: AnnotatedPlan): string {
  const read = shards.filter(({ pruned }) => !pruned).length;
  if (route.via === "coordinator") return `through a ${database} coordinator`;
  if (route.via === "database") return `from ${database}`;
  const share = read < shards.length ? `${whole(read)} of ` : "";
  const noun = route.via === "nodes" ? "node" : "shard";
  // The generic dialect's name is a phrase.
  if (database.startsWith("a ")) return `from ${share}${counted(shards.length, noun)} of ${database}`;
  return `from ${share}${counted(shards.length, `${database} ${noun}`)}`;
}

function figure(label: string, value: string | undefined, tone = ""): HTMLElement {
  const shown = element("dd", value === undefined ? "unknown" : tone, value ?? "unknown");
  return element("div", "", element("dt", "", label), shown);
}

function imbalance({ partitions }: AnnotatedPlan): number | undefined {
  const sizes = partitions.map(({ estimatedRows }) => estimatedRows ?? NaN);
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  return mean > 0 ? Math.max(...sizes) / mean : undefined;
}

export function summaryView({ plan, source }: Outcome): Child[] {
  const { estimatedRows, estimatedBytes, route } = plan;
  const ratio = imbalance(plan);
  const partitions = counted(plan.partitions.length, "partition");
  const way = route.via === "coordinator" ? "through the coordinator" : `straight from the ${route.via}`;
  return [
    element("h2", "", "Read ", element("code", "", source.from), ` ${origin(plan)} in ${partitions}`),
    element("p", "lead", route.reason && `${sentence(`${way}: ${route.reason}`)} `, plan.consistency),
    element(
      "dl",
      "figures",
      figure("Estimated rows", estimatedRows === null ? undefined : short(estimatedRows)),
      figure("Size before filters", estimatedBytes === null ? undefined : bytes(estimatedBytes)),
      figure("Connections at once", whole(plan.connections)),
      figure("Largest to average", ratio?.toFixed(1).concat("×"), (ratio ?? 1) > NOTABLE_IMBALANCE ? "high" : ""),
    ),
    ...plan.warnings.map((warning) => element("p", "warning", warning)),
  ];
}
