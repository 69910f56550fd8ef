import { conformance } from "./suite.js";
import { nodeHost } from "./support/node-host.js";
import { sparkHost, startSpark } from "./support/spark-host.js";
import { filters } from "./topics/filters.js";
import { partitions } from "./topics/partitions.js";
import { randomAggregates, randomFilters } from "./topics/properties.js";
import { queries } from "./topics/queries.js";
import { values } from "./topics/values.js";

const spark = startSpark();

conformance("spark", sparkHost, [values, filters, partitions, queries, randomFilters(25), randomAggregates(15)], spark);
// Spark is the reference for Node too.
conformance("node", nodeHost, [randomFilters(80)], spark);
