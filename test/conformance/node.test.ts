import { conformance } from "./suite.js";
import { nodeHost } from "./support/node-host.js";
import { filters } from "./topics/filters.js";
import { partitions } from "./topics/partitions.js";
import { queries } from "./topics/queries.js";
import { values } from "./topics/values.js";

conformance("node", nodeHost, [values, filters, partitions, queries]);
