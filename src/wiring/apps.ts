import type { Core } from "../core/core.ts";
import { securitySchemes } from "../core/guards.ts";
import { mountApprovalRoutes } from "../features/apps/approval-routes.ts";
import { type Apps, assembleApps } from "../features/apps/apps.ts";
import { applyAppsFile } from "../features/apps/apps-file.ts";
import { mountGrantRoutes } from "../features/apps/grant-routes.ts";
import { appSecuritySchemes } from "../features/apps/guard.ts";
import { mountRegistryRoutes } from "../features/apps/routes.ts";
import { mountWebhookRoutes } from "../features/webhooks/routes.ts";
import { Webhooks } from "../features/webhooks/webhooks.ts";
import type { Pages } from "../pages/routes.ts";
import { readEnvironment } from "../platform/config/load.ts";
import type { Mounting } from "./mounting.ts";
import type { PeopleFeatures } from "./people.ts";
import type { SignInFeatures } from "./sign-in.ts";
import type { VaultFeatures } from "./vault.ts";

type Earlier = SignInFeatures & VaultFeatures & PeopleFeatures;

export interface AppsFeatures {
  apps: Apps;
  webhooks: Webhooks;
}

export function createApps(core: Core, _earlier: Earlier): AppsFeatures {
  const apps = assembleApps(core);
  return { apps, webhooks: new Webhooks(core, apps) };
}

export async function mountApps(
  { api, core, onClose }: Mounting,
  { apps, webhooks }: Earlier & AppsFeatures,
  _pages: Pages,
): Promise<void> {
  const { APPS_FILE } = core.config;
  if (APPS_FILE) await applyAppsFile(core, apps, APPS_FILE, readEnvironment());

  Object.assign(securitySchemes, appSecuritySchemes);
  mountRegistryRoutes(api, core, apps.registry);
  mountGrantRoutes(api, core, apps);
  mountApprovalRoutes(api, core, apps.approvals);
  mountWebhookRoutes(api, core, webhooks);

  onClose(() => apps.outbox.stop());
  await apps.outbox.start();
}
