import * as fc from "fast-check";

/** Every generated secret holds this word, and nothing else does. */
const secret = fc.stringMatching(/^[a-z0-9]{4,12}$/).map((tail) => `PLANTED${tail}`);

const WORDS = ["authorization", "cookie", "password", "token", "secret", "apikey", "api_key", "api-key"];
const affix = (...choices) => fc.constantFrom("", ...choices);
const nameOf = (words) =>
  fc
    .tuple(affix("x-", "user_", "new"), fc.mixedCase(fc.constantFrom(...words)), affix("s", "_hash", "Value"))
    .map((parts) => parts.join(""));
const name = nameOf(WORDS);

const secretText = fc.oneof(
  fc
    .tuple(name, secret)
    .chain(([key, value]) =>
      fc.constantFrom(
        `https://host.test/path?page=1&${key}=${value}&kept=1`,
        `/callback#${key}=${value}`,
        `/go?next=${encodeURIComponent(`/in?${key}=${value}`)}`,
        `/path?%${key.charCodeAt(0).toString(16)}${key.slice(1)}=${value}`,
        `${key}: ${value}`,
        `{ ${key}: 'two ${value}' }`,
        JSON.stringify({ [key]: `with "quote" ${value}` }),
        JSON.stringify({ [key]: ["first", { deep: value }] }),
        JSON.stringify(JSON.stringify({ [key]: `with "quote" ${value}` })),
      ),
    ),
  secret.chain((value) =>
    fc.constantFrom(
      `eyJhbGciOiJFZERTQSJ9.eyJzdWIiOiIxIn0.${value}`,
      `sk_live_${value}`,
      `app_key_${value}`,
      `whsec_${value}`,
      `Bearer ${value}`,
      `Cookie: theme=dark; sid=${value}`,
      `postgres://user:${value}@db.test/app`,
      `-----BEGIN PRIVATE KEY-----\n${value}\n-----END PRIVATE KEY-----`,
      value.padEnd(64, "_"),
    ),
  ),
);

const sentence = secretText.map((text) => `kept ${text} and more`);

const leaf = fc.oneof(
  sentence,
  fc
    .tuple(nameOf([...WORDS, "api key"]), fc.oneof(secret, fc.array(secret), fc.record({ inner: secret })))
    .map(([key, value]) => ({ [key]: value })),
  fc.tuple(name, secret),
  fc.record({ name, value: secret }),
  secretText.map((text) => ({ [text]: 1 })),
);

const buried = fc
  .tuple(leaf, fc.array(fc.boolean(), { maxLength: 26, size: "max" }))
  .map(([value, levels]) => ({
    top: levels.reduce((inner, isList) => (isList ? [0, inner] : { inner }), value),
  }));

export const reportWithSecrets = fc.record({
  errorCode: sentence,
  errorType: sentence,
  message: sentence,
  stackTrace: sentence,
  requestUrl: secretText,
  sessionId: secretText,
  requestHeaders: buried,
  requestBody: buried,
  context: buried,
  browserInfo: buried,
  deviceInfo: buried,
});
