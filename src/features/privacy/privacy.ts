import type { Core } from "../../core/core.ts";
import type { Apps } from "../apps/apps.ts";
import { AppErasures } from "./app-erasures.ts";
import { coreShares } from "./core-shares.ts";
import { DataApps } from "./data-apps.ts";
import { Erasure } from "./erasure.ts";
import { Reports } from "./reports.ts";
import { Shares } from "./shares.ts";

/** A user's rights to see, take and erase their data. */
export interface Privacy {
  /** Every feature that holds something on users adds its share here. */
  shares: Shares;
  reports: Reports;
  erasure: Erasure;
}

export function createPrivacy(core: Core, apps: Apps): Privacy {
  const shares = new Shares();
  shares.add(...coreShares(core));
  const dataApps = new DataApps(core);
  const erasure = new Erasure(core, shares, new AppErasures(core, apps, dataApps));
  core.jobs.schedule("follow-erasures", "*/5 * * * *", async () => {
    await erasure.inApps.requeue();
    await erasure.dropSentMail();
  });
  return { shares, erasure, reports: new Reports(core, apps.registry, dataApps, shares) };
}
