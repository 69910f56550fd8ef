import { conformance, TOPICS } from "./suite.js";
import { startPython } from "./support/python-host.js";

conformance("python", startPython(), TOPICS);
