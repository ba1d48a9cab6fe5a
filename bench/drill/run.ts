// npm run drill: keeps a mixed load on two replicas through a series of faults, then checks every acknowledged write.
import { cleanUp } from "../../test/support/postgres.ts";
import { eventually } from "../../test/support/wait.ts";
import { FAULTS } from "./faults.ts";
import { People } from "./people.ts";
import { buildRig, PGBOUNCER } from "./rig.ts";

const LIMIT_MS = 8 * 60_000;

const say = (text: string): void => console.log(`${process.uptime().toFixed(0).padStart(4)} s  ${text}`);

async function drill(stack: AsyncDisposableStack): Promise<string[]> {
  if (!PGBOUNCER) return ["The drill needs PgBouncer: apt-get install pgbouncer"];
  const rig = await buildRig(stack);
  say("Start both replicas together on an empty database");
  await Promise.all([rig.start(0), rig.start(1)]);

  const people = new People(rig);
  const load = people.run(8);
  for (const [name, fault] of Object.entries(FAULTS)) {
    await Bun.sleep(3000);
    say(name);
    await fault(rig);
  }
  say("Wait until the new key signs");
  await eventually(() => people.signingKeys.size > 1 || people.losses.length > 0, 150_000);
  people.stop();
  await load;

  const { people: count, writes, retries } = people.counts;
  say(`Check ${writes} acknowledged writes of ${count} people (${retries} requests were retried)`);
  await people.audit();
  return [...people.losses, ...rig.faults()];
}

const stack = new AsyncDisposableStack();
const overdue = Bun.sleep(LIMIT_MS).then(() => ["The drill ran out of time."]);
const failures = await Promise.race([drill(stack).catch((error) => [error.stack]), overdue]);
await stack.disposeAsync();
await cleanUp();
say(
  failures.length > 0
    ? `FAILED, ${failures.length} times:\n${failures.slice(0, 20).join("\n")}`
    : "Nothing was lost.",
);
process.exit(failures.length > 0 ? 1 : 0);
