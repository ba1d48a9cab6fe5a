import { createRemoteJWKSet, customFetch, decodeProtectedHeader, jwtVerify } from "jose";
import { PASSWORD } from "../../test/support/app.ts";
import { Client } from "../../test/support/client.ts";
import { eventually } from "../../test/support/wait.ts";
import type { Rig } from "./rig.ts";

const VAULT = "/api/v1/me/encryption-vault";

/** What the service has acknowledged for one person. */
interface Person {
  email: string;
  address: string;
  tokens?: { accessToken: string; refreshToken: string };
  masterKey?: string;
  settings: string[];
  mailed?: boolean;
  signedOut?: boolean;
}

/** A mixed load that remembers every acknowledged write, and notes whatever contradicts one. */
export class People {
  readonly losses: string[] = [];
  readonly signingKeys = new Set<string>();
  readonly counts = { people: 0, writes: 0, retries: 0 };
  readonly #everyone: Person[] = [];
  readonly #keys;
  #turn = 0;
  #running = true;

  constructor(private readonly rig: Rig) {
    // A verifier that keeps the key set for as long as its header allows, and never asks in between.
    this.#keys = createRemoteJWKSet(new URL(rig.urls[0]), {
      cacheMaxAge: 60_000,
      cooldownDuration: 60_000,
      timeoutDuration: 60_000,
      [customFetch]: async () => new Response((await this.#send(undefined, "GET", "jwks")).text),
    });
  }

  async run(workers: number): Promise<void> {
    const work = async (): Promise<void> => {
      while (this.#running) await this.#live().catch((error) => this.losses.push(error.message));
    };
    await Promise.all(Array.from({ length: workers }, work));
  }

  stop(): void {
    this.#running = false;
  }

  /** Checks every acknowledged write. */
  async audit(): Promise<void> {
    for (const person of this.#everyone)
      await this.#audit(person).catch((error) => this.losses.push(error.message));
  }

  /** As a load balancer would: the replicas take turns, and a dead or unavailable one is passed over. */
  #send(person: Person | undefined, method: string, path: string, body?: unknown) {
    const headers = person && {
      "x-forwarded-for": person.address,
      authorization: `Bearer ${person.tokens?.accessToken}`,
    };
    return eventually(async () => {
      const answer = await new Client(this.rig.urls[this.#turn++ % 2], headers)
        .send(method, path, body)
        .catch(() => undefined);
      if (answer && answer.status !== 503) return answer;
      this.counts.retries++;
      return Bun.sleep(100);
    }, 60_000);
  }

  async #expect(person: Person, method: string, path: string, body?: unknown) {
    const answer = await this.#send(person, method, path, body);
    if (answer.status !== 200) throw new Error(`${person.email}: ${method} ${path} gave ${answer.text}`);
    if (method !== "GET" && path !== "validate") this.counts.writes++;
    return answer.body;
  }

  async #live(): Promise<void> {
    const n = this.counts.people++;
    const person: Person = {
      email: `person${n}@example.com`,
      address: `10.0.${n >> 8}.${n & 255}`,
      settings: [],
    };
    const { email } = person;
    // Where the first answer was lost, the retry finds the account made.
    const { status, body } = await this.#send(person, "POST", "register", { email, password: PASSWORD });
    person.tokens =
      status === 200 ? body : await this.#expect(person, "POST", "login", { email, password: PASSWORD });
    this.#everyone.push(person);
    person.masterKey = (await this.#expect(person, "POST", `${VAULT}/init`)).masterKey;
    person.mailed = (await this.#expect(person, "POST", "forgot-password", { email })).success;

    for (let round = 0; round < 10 && this.#running; round++) {
      await this.#expect(person, "PATCH", "/api/v1/settings/app/drill", { [`key${round}`]: true });
      person.settings.push(`key${round}`);
      await this.#useTokens(person);
      await Bun.sleep(200);
    }
    if (n % 2 === 0) return;
    // A 401 here is the retry of a logout whose answer was lost.
    person.signedOut = [200, 401].includes((await this.#send(person, "POST", "logout")).status);
  }

  async #useTokens(person: Person): Promise<void> {
    const earlier = person.tokens.accessToken;
    person.tokens = await this.#expect(person, "POST", "refresh", person.tokens);
    for (const token of [earlier, person.tokens.accessToken]) {
      if (!(await this.#expect(person, "POST", "validate", { token })).valid)
        throw new Error(`${person.email}: a valid token was refused`);
      await jwtVerify(token, this.#keys);
      this.signingKeys.add(decodeProtectedHeader(token).kid);
    }
    const { masterKey } = await this.#expect(person, "GET", `${VAULT}/key`);
    if (masterKey !== person.masterKey) throw new Error(`${person.email}: the master key changed`);
  }

  async #audit(person: Person): Promise<void> {
    const { email } = person;
    const lost = (what: string): Error => new Error(`${email}: ${what} was lost`);
    if (person.signedOut) {
      for (const url of this.rig.urls) {
        const { body } = await new Client(url).post("validate", { token: person.tokens.accessToken });
        if (body.valid !== false) throw lost("the logout");
      }
      person.tokens = await this.#expect(person, "POST", "login", { email, password: PASSWORD });
    }
    await this.#useTokens(person);
    const { appOverrides } = await this.#expect(person, "GET", "/api/v1/settings");
    if (!person.settings.every((key) => appOverrides.drill?.[key])) throw lost("a setting");
    await eventually(() => !person.mailed || this.rig.mail.to(email).length > 0, 60_000).catch(() =>
      Promise.reject(lost("the mail")),
    );
    await eventually(() => this.rig.hooks.created.has(email), 60_000).catch(() =>
      Promise.reject(lost("the webhook")),
    );
  }
}
