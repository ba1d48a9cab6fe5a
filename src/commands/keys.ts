import { type Command, withService } from "./command.ts";

export const keysRotate: Command = {
  name: "keys rotate",
  usage: "[--compromised]",
  summary: "Add a signing key; --compromised withdraws the others at once",
  options: { compromised: { type: "boolean" } },
  run: ({ options }) =>
    withService(({ core: { db, keyStore, audit } }) =>
      db.transaction(async () => {
        const compromised = options.compromised === true;
        const { id: kid, signsFrom } = await keyStore.rotate(compromised);
        await audit.record("SIGNING_KEY_ROTATED", null, null, { actor: "cli", kid, compromised });
        const others = compromised
          ? "All other keys are withdrawn."
          : "The old key stays until its tokens have expired.";
        return {
          text: `Published the key ${kid}. It signs from ${signsFrom.toISOString()}. ${others}`,
          data: { kid, signsFrom, compromised },
        };
      }),
    ),
};
