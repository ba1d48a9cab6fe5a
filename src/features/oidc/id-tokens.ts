import { z } from "zod";
import type { SignedTokens } from "../../core/tokens/signed-tokens.ts";

const YEAR_SECONDS = 365 * 86_400;

const claimsSchema = z.object({
  sub: z.string(),
  aud: z.guid(),
  acr: z.string(),
  sid: z.string().optional(),
});

export type IdClaims = z.output<typeof claimsSchema>;

export async function readIdToken(tokens: SignedTokens, token: string): Promise<IdClaims | undefined> {
  return claimsSchema.safeParse(await tokens.verify("JWT", token)).data;
}

/** An `id_token_hint` may have expired (RP-Initiated Logout, 2). */
export async function readIdTokenHint(
  tokens: SignedTokens,
  token: string | undefined,
): Promise<IdClaims | undefined> {
  return token ? claimsSchema.safeParse(await tokens.verify("JWT", token, YEAR_SECONDS)).data : undefined;
}
