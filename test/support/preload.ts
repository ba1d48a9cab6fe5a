import { afterAll, setDefaultTimeout } from "bun:test";
import * as fc from "fast-check";
import { cleanUp } from "./postgres.ts";

setDefaultTimeout(60_000);
fc.configureGlobal({ seed: 20261221, numRuns: 200 });
afterAll(cleanUp);
