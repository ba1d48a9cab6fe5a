#!/usr/bin/env node
import { join } from "node:path";
import { launch, root } from "./launch.js";

launch([join(root, "src", "cli.ts"), ...process.argv.slice(2)]);
