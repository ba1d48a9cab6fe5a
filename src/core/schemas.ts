import { z } from "@hono/zod-openapi";
import { KINDS, ROLES, TIERS } from "./tables.ts";

/** RFC 5322's dot-atom before a domain name of two labels or more, in ASCII. */
const ADDRESS = /^[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([a-z\d][a-z\d-]*\.)+[a-z][a-z\d-]+$/;

export const emailSchema = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .pipe(z.email({ pattern: ADDRESS, error: "must be a mail address" }))
  .openapi({ format: "email" });

/** One line of text that a person typed. */
export function lineSchema(max: number): z.ZodString {
  return z
    .string()
    .trim()
    .max(max, `must be at most ${max} characters long`)
    .refine((text) => !/\p{Cc}/u.test(text), "must not contain line breaks or control characters");
}

export const nameSchema = lineSchema(80).min(1, "must not be empty");

export const imageSchema = lineSchema(2048).refine(
  (text) => /^https?:$/.test(URL.parse(text)?.protocol ?? ""),
  "must be an http or https address",
);

/** A password as typed. The rules for a new one are in identity/password-policy.ts. */
export const passwordSchema = z.string().min(1, "must not be empty");

export const roleSchema = z.enum(ROLES);
export const tierSchema = z.enum(TIERS);

export const userSchema = z
  .object({
    id: z.string(),
    email: z.string(),
    name: z.string(),
    image: z.string().nullable(),
    emailVerified: z.boolean(),
    role: roleSchema,
    accessTier: tierSchema,
    kind: z.enum(KINDS),
    createdAt: z.date(),
  })
  .openapi("User");

export const tokenPairSchema = z
  .object({ accessToken: z.string(), refreshToken: z.string() })
  .openapi("TokenPair");

export const signedInSchema = z.object({ user: userSchema, ...tokenPairSchema.shape }).openapi("SignedIn");
