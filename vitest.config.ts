import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/node/**/*.test.ts"],
    globalSetup: "test/node/support/global-setup.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The tests import the built package, as a user does.
    server: { deps: { external: [/\/dist\//] } },
  },
});
