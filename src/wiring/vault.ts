import type { Core } from "../core/core.ts";
import type { Pages } from "../pages/routes.ts";
import type { Mounting } from "./mounting.ts";
import type { SignInFeatures } from "./sign-in.ts";

type Earlier = SignInFeatures;

export type VaultFeatures = object;

export function createVault(_core: Core, _earlier: Earlier): VaultFeatures {
  return {};
}

export function mountVault(_mounting: Mounting, _features: Earlier & VaultFeatures, _pages: Pages): void {}
