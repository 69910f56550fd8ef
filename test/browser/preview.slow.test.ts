// The suites share this file so that they share one browser.

import { describe } from "vitest";

import { describeUnlessMissing } from "../node/support/optional.js";
import { postgresDatabase } from "../node/support/postgres.js";
import { badInput } from "./suites/bad-input.js";
import { calls } from "./suites/calls.js";
import { liveTables } from "./suites/live.js";
import { pythonTab } from "./suites/python.js";
import { samples } from "./suites/samples.js";
import { savedPlans } from "./suites/saved.js";
import { usability } from "./suites/usability.js";
import { missingForBrowser } from "./support/chromium.js";
import { previewInChromium } from "./support/preview.js";

const database = await postgresDatabase();

describeUnlessMissing(missingForBrowser(), "The preview", () => {
  const preview = previewInChromium();
  describe("samples", () => samples(preview));
  describe("bad input", () => badInput(preview));
  describe("keyboard, colours and narrow screens", () => usability(preview));
  describe("saved plans", () => savedPlans(preview));
  describe("calls to copy", () => calls(preview));
  describe("a live table", () => liveTables(preview, database));
  describe("Python, and the shared planner cases", () => pythonTab(preview));
});
