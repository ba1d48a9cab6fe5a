import type { User } from "../../core/users.ts";

/** What one feature holds on users. */
export interface Share {
  /** Its key in the export's `details`. */
  name: string;
  /** The tables that it answers for, as `auth.example`. A test finds those that no share names. */
  tables: string[];
  /** Everything but secrets. Left out where the tables hold nothing else. */
  export?(user: User): Promise<unknown> | unknown;
  /**
   * Runs in the erasure's transaction, before the user's row is deleted, and may refuse. Needed only
   * for rows that no foreign key to the user takes care of.
   */
  erase?(user: User): Promise<unknown>;
}

/** The shares of all features. Add to it where a feature is created, so that commands have it too. */
export class Shares {
  readonly all: Share[] = [];

  add(...shares: Share[]): void {
    for (const share of shares) {
      if (this.all.some(({ name }) => name === share.name))
        throw new Error(`Two shares are named ${share.name}`);
      this.all.push(share);
    }
  }

  async export(user: User): Promise<Record<string, unknown>> {
    const details: Record<string, unknown> = {};
    for (const share of this.all) if (share.export) details[share.name] = await share.export(user);
    return details;
  }

  async erase(user: User): Promise<void> {
    for (const share of this.all) await share.erase?.(user);
  }
}
