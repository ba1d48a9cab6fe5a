import type { Core } from "../core/core.ts";
import type { Pages } from "../pages/routes.ts";
import type { Mounting } from "./mounting.ts";
import type { PeopleFeatures } from "./people.ts";
import type { SignInFeatures } from "./sign-in.ts";
import type { VaultFeatures } from "./vault.ts";

type Earlier = SignInFeatures & VaultFeatures & PeopleFeatures;

export type AppsFeatures = object;

export function createApps(_core: Core, _earlier: Earlier): AppsFeatures {
  return {};
}

export function mountApps(_mounting: Mounting, _features: Earlier & AppsFeatures, _pages: Pages): void {}
