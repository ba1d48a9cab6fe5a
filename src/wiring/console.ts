import { Lookups } from "../features/admin/lookups.ts";
import { Console } from "../pages/admin/console.tsx";
import { mountEvents } from "../pages/admin/events.tsx";
import { mountJobs } from "../pages/admin/jobs.tsx";
import { mountOverview } from "../pages/admin/overview.tsx";
import { mountUserActions } from "../pages/admin/users/actions.ts";
import {
  mountUserEvents,
  mountUserSessions,
  mountUserSpaces,
  mountUserVault,
} from "../pages/admin/users/activity.tsx";
import { mountNewUser, mountUserList } from "../pages/admin/users/list.tsx";
import { mountUserProfile } from "../pages/admin/users/profile.tsx";
import type { Pages } from "../pages/routes.ts";
import type { AppsFeatures } from "./apps.ts";
import type { ErrorFeatures } from "./errors.ts";
import type { Mounting } from "./mounting.ts";
import type { PeopleFeatures } from "./people.ts";
import type { SignInFeatures } from "./sign-in.ts";
import type { VaultFeatures } from "./vault.ts";

type Earlier = SignInFeatures & VaultFeatures & PeopleFeatures & AppsFeatures & ErrorFeatures;

/** The admin console. A fixed path such as `/users/new` is mounted before the `/:id` beside it. */
export function mountConsole({ api, core }: Mounting, features: Earlier, pages: Pages): void {
  const { admin, apps, errors, spaces, vault } = features;
  const site = new Console(api, core, pages);
  const lookups = new Lookups(core);

  mountOverview(site, { admin, errors: errors.admin, registry: apps.registry });

  mountUserList(site, admin);
  mountNewUser(site, admin);
  mountUserActions(mountUserProfile(site, admin, lookups), admin);
  mountUserSessions(site, admin, core.sessions);
  mountUserSpaces(site, admin, spaces.memberships);
  mountUserEvents(site, admin, lookups);
  mountUserVault(site, admin, vault.audit);

  mountEvents(site, admin, lookups);
  mountJobs(site, admin, lookups);
}
