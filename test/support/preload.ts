import { afterAll } from "bun:test";
import * as fc from "fast-check";
import { closeBrowser } from "./browser.ts";
import { cleanUp } from "./postgres.ts";

fc.configureGlobal({ seed: 20261221, numRuns: 200 });
afterAll(async () => {
  await closeBrowser();
  await cleanUp();
});
