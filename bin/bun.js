// Runs the project's own Bun for the package scripts, installing it first where needed.
import { launch } from "./launch.js";

launch(process.argv.slice(2), { withDev: true });
