import { expect, test } from "bun:test";
import { MINUTE } from "../../src/platform/clock.ts";
import { newEmail, PASSWORD, useApp } from "../support/app.ts";
import { expectAccessible, openPage } from "../support/browser.ts";
import { person, rolesIn, SPACES, team } from "./support.ts";

const app = useApp();
const SLOW = 90_000;

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
const sees = (page, text) => page.getByText(text).first().waitFor();

test(
  "an owner makes a space and invites someone, who registers and joins",
  async () => {
    const owner = await person(app, { name: "Olga" });
    const email = newEmail();
    await using page = await openPage(app, { client: owner.browser });
    await page.goto("/account");
    await page.getByText("New space").click();
    await page.getByLabel("Space name").fill("<b>Rowers</b>");
    await press(page, "Create space");
    await page.getByRole("heading", { name: "<b>Rowers</b>" }).waitFor();
    await page.getByText("New role").click();
    await page.getByLabel("Role name").fill("coach");
    await page.getByLabel("Invite people").check();
    await press(page, "Add role");
    await sees(page, "The role is added.");
    await page.getByLabel("Mail address").fill(email);
    await page.getByLabel("Role", { exact: true }).selectOption("coach");
    await press(page, "Invite");
    await sees(page, "on its way");
    await expectAccessible(page);

    await using guest = await openPage(app);
    await guest.goto((await app.mail.next(email, /invited/)).link);
    await expectAccessible(guest);
    await follow(guest, "Create an account");
    await guest.locator("input[type=password]").fill(PASSWORD);
    await guest.locator("input[type=password]").press("Enter");
    await guest.goto((await app.mail.next(email, /Verify/)).link);
    await guest.locator("main button").first().click();
    await press(guest, "Accept invitation");
    await sees(guest, "Your role: Coach");

    const [, { id }] = (await owner.bearer.get(SPACES)).body;
    await page.reload();
    await follow(page, `Change: ${email.split("@")[0]}`);
    await page.getByLabel("Role", { exact: true }).selectOption("admin");
    await press(page, "Save");
    await sees(page, "The role is changed.");
    expect(await rolesIn(app, id)).toEqual(["admin", "owner"]);

    await press(page, "Leave space");
    await press(page, "Leave");
    await sees(page, "A space needs an owner.");
    expect([await rolesIn(app, id), page.errors, guest.errors]).toEqual([["admin", "owner"], [], []]);
  },
  SLOW,
);

test("the invitation page leads each visitor on, and opening it spends nothing", async () => {
  const { id, path, owner } = await team(app);
  const guest = await person(app, { emailVerified: false });
  const invitation = (await owner.bearer.post(`${path}/invite`, { email: guest.email })).body;
  const at = (step = "") => `/accept-invitation${step}?id=${invitation.id}`;
  expect((await owner.browser.get(at())).text).toContain("for another address");
  expect((await guest.browser.get(at(), { "accept-language": "de" })).text).toContain("Bestätige zuerst");
  expect((await guest.browser.form(at("/accept"), {})).status).toBe(403);

  await guest.browser.form(at("/verify"), {});
  await app.anonymous.post("verify-email", { token: (await app.mail.next(guest.email, /Verify/)).token });
  const { browser } = guest;
  expect((await browser.get("/account")).text).toContain(at());
  expect((await browser.form(at("/accept"), {}, { origin: "http://elsewhere.test" })).status).toBe(403);
  expect((await browser.form(at("/decline"), {})).status).toBe(303);
  expect([(await browser.get(at())).status, await rolesIn(app, id)]).toEqual([404, ["owner"]]);
});

test(
  "an API key is made after a proof, shown once, and revoked",
  async () => {
    const { browser } = await app.signedInUser();
    app.clock.advance(11 * MINUTE);
    await using page = await openPage(app, { client: browser });
    await page.goto("/account");
    await page.getByText("New key").click();
    await page.getByLabel("Key name").fill("Backup");
    await page.getByLabel("Scopes").fill("stt, notes");
    await press(page, "Create key");
    await page.locator("input[name=_password]").fill(PASSWORD);
    await page.keyboard.press("Enter");
    const apiKey = await page.locator(".secret code").textContent();
    const validate = async () => (await app.anonymous.post("/api/v1/api-keys/validate", { apiKey })).body;
    expect((await validate()).scopes).toEqual(["stt", "notes"]);
    await expectAccessible(page);

    await follow(page, "Done");
    await press(page, "Revoke: Backup");
    await press(page, "Revoke key");
    await sees(page, "The key is revoked.");
    expect(await page.content()).not.toContain(apiKey);
    expect([await validate(), page.errors]).toEqual([{ valid: false }, []]);
  },
  SLOW,
);
