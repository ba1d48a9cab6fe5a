export const TIERS = ["guest", "public", "beta", "alpha", "founder"] as const;

export type Tier = (typeof TIERS)[number];

/** A missing or unknown tier counts as `public`. */
export function tierOf(tier: unknown): Tier {
  return TIERS.find((known) => known === tier) ?? "public";
}

/** Whether `tier` is `minimum` or above. A misspelt `minimum` throws, or it would let everyone in. */
export function hasTier(tier: string | null | undefined, minimum: Tier): boolean {
  if (!TIERS.includes(minimum)) throw new TypeError(`"${minimum}" is not a tier: use ${TIERS.join(", ")}`);
  return TIERS.indexOf(tierOf(tier)) >= TIERS.indexOf(minimum);
}
