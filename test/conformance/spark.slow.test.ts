import { conformance, isOdbc, TOPICS } from "./suite.js";
import { nodeHost } from "./support/node-host.js";
import { startPython } from "./support/python-host.js";
import { sparkHost, startSpark } from "./support/spark-host.js";
import { randomAggregates, randomFilters } from "./topics/properties.js";

const spark = startSpark();

conformance("spark", sparkHost, [...TOPICS, randomFilters(20), randomAggregates(12)], { spark });
// Spark is the reference for the other hosts too.
conformance("node", nodeHost, [randomFilters(50)], { spark, only: (database) => !isOdbc(database) });
conformance("node", nodeHost, [randomFilters(15)], { spark, only: isOdbc });
conformance("python", startPython(), [randomFilters(10)], { spark });
