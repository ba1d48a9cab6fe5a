import type { Core } from "../core/core.ts";
import type { Pages } from "../pages/routes.ts";
import type { Mounting } from "./mounting.ts";
import type { SignInFeatures } from "./sign-in.ts";
import type { VaultFeatures } from "./vault.ts";

type Earlier = SignInFeatures & VaultFeatures;

export type PeopleFeatures = object;

export function createPeople(_core: Core, _earlier: Earlier): PeopleFeatures {
  return {};
}

export function mountPeople(_mounting: Mounting, _features: Earlier & PeopleFeatures, _pages: Pages): void {}
