import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const LONGEST_FIRST = ["spark.slow", "odbc.slow", "each-kind.slow", "python.slow", ".slow", "conformance", ""];

/** A new clone has no timings, and Vitest would start the longest files last, as they have the fewest lines. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = (file) => LONGEST_FIRST.findIndex((part) => file.moduleId.includes(part));
    return (await super.sort(files)).toSorted((left, right) => rank(left) - rank(right));
  }
}

export default defineConfig({
  test: {
    include: ["test/{node,conformance,browser,faults,fuzz}/**/*.test.ts"],
    env: {
      // A zone with summer time, so that any use of local time shows.
      TZ: "Europe/Berlin",
      // Each of thousands of child processes would parse these certificates, which the tests' own servers do not use.
      ...(process.env.SHARDWISE_TEST_URL === undefined && { NODE_EXTRA_CA_CERTS: "" }),
    },
    globalSetup: "test/node/support/global-setup.ts",
    // A file has nothing to test when SHARDWISE_TEST_URL names a database that it does not cover.
    passWithNoTests: process.env.SHARDWISE_TEST_URL !== undefined,
    // Most of a test's time is spent waiting for a server.
    maxWorkers: 2,
    // A new process for each file would load the package and compile the core again.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The tests import the built package, as a user does.
    server: { deps: { external: [/\/dist\//] } },
  },
});
