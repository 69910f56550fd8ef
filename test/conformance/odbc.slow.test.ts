import { conformance, isOdbc, TOPICS } from "./suite.js";
import { nodeHost } from "./support/node-host.js";

conformance("node", nodeHost, TOPICS, { only: isOdbc });
