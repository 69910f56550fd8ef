import { conformance, isOdbc, TOPICS } from "./suite.js";
import { nodeHost } from "./support/node-host.js";
import { startPython } from "./support/python-host.js";
import { sparkHost, startSpark } from "./support/spark-host.js";
import { randomAggregates, randomFilters } from "./topics/properties.js";

const spark = startSpark();

conformance("spark", sparkHost, [...TOPICS, randomFilters(10), randomAggregates(6)], { spark });
// Spark is the reference for the other hosts too.
conformance("node", nodeHost, [randomFilters(25)], { spark, only: (database) => !isOdbc(database) });
conformance("node", nodeHost, [randomFilters(6)], { spark, only: isOdbc });
conformance("python", startPython(), [randomFilters(10)], { spark });
