import { withArena, type Arena } from "../arena.js";
import { contestantSources } from "../build.js";
import { namesOf, STORAGE_ROWS, type Contestant, type StorageRow } from "../names.js";
import type { BrowserRun } from "../results.js";
import { Player, type Times } from "./player.js";
import { inTurn } from "./turns.js";

/** A contestant at one size, and the rows that it is measured on. Each is an extension of its own. */
interface Entrant {
  name: Contestant;
  size: number;
  rows: StorageRow[];
}

const WRITES: StorageRow[] = ["create", "update", "remove"];
const ALL = namesOf(STORAGE_ROWS);
/** Nobody imports or lists ten logins in a hurry. */
const SMALL: StorageRow[] = ["cold-find", "find", ...WRITES];

const ENTRANTS: Entrant[] = [
  { name: "ours", size: 10, rows: SMALL },
  { name: "secrets", size: 10, rows: ["cold-find"] },
  { name: "floor", size: 10, rows: ["cold-find", ...WRITES] },
  { name: "checked-floor", size: 10, rows: WRITES },
  { name: "indexeddb", size: 10, rows: SMALL },
  { name: "storage-local", size: 10, rows: SMALL },
  { name: "plasmo", size: 10, rows: SMALL },
  { name: "ours", size: 1_000, rows: WRITES },
  { name: "ours", size: 10_000, rows: ALL },
  { name: "indexeddb", size: 10_000, rows: ALL },
  { name: "plasmo", size: 10_000, rows: ALL },
  { name: "ours", size: 100_000, rows: ["cold-find", ...WRITES] },
];

interface Step {
  rows: StorageRow[];
  rounds: number;
  /** What comes before each round: the backgrounds stop, or the browser closes their databases as well. */
  before?: "stopBackgrounds" | "goCold";
  /** Every entrant plays it once, measured or not: the import fills the store, and the list checks every write. */
  isNeeded?: boolean;
  play(player: Player, round: number): Promise<Times>;
}

/** The steps of one stage alternate, so that they can be compared with each other too. */
const STAGES: Step[][] = [
  [{ rows: ["import"], rounds: 5, before: "stopBackgrounds", isNeeded: true, play: (player) => player.import() }],
  [{ rows: ["find"], rounds: 7, play: (player, round) => player.find(round) }],
  [{ rows: WRITES, rounds: 15, play: (player) => player.write() }],
  [{ rows: ["cold-get"], rounds: 1, play: (player) => player.learnId() }],
  [
    { rows: ["cold-list"], rounds: 5, before: "goCold", isNeeded: true, play: (player) => player.coldList() },
    { rows: ["cold-find"], rounds: 13, before: "goCold", play: (player, round) => player.coldFind(round) },
    { rows: ["cold-get"], rounds: 5, before: "goCold", play: (player) => player.coldGet() },
  ],
];

/** A turn of more milliseconds may have left enough garbage to hold up the next. */
const HEAVY_TURN = 500;

const guestName = ({ name, size }: Entrant): string => `${name}-${size}`;

function chosenEntrants({ options }: BrowserRun): Entrant[] {
  return ENTRANTS.filter(({ name, size }) => options.contestants.includes(name) && options.sizes.includes(size))
    .map((entrant) => ({ ...entrant, rows: entrant.rows.filter((row) => options.rows.includes(row)) }))
    .filter(({ rows }) => rows.length > 0);
}

async function playStages({ options, results }: BrowserRun, arena: Arena, entrants: Entrant[]): Promise<void> {
  const players = new Map(entrants.map((one) => [one, new Player(arena.tasks(guestName(one)), one.size)]));

  function roundsOf(entrant: Entrant, step: Step): number {
    if (step.rows.some((row) => entrant.rows.includes(row))) return options.rounds(step.rounds);
    return step.isNeeded ? 1 : 0;
  }

  async function playTurn(entrant: Entrant, step: Step, round: number): Promise<void> {
    const start = Date.now();
    const times = await step.play(players.get(entrant)!, round).catch((error) => {
      throw new Error(`${guestName(entrant)}, ${step.rows.join(", ")}: ${error.message}`);
    });
    for (const row of entrant.rows) {
      if (row in times) results.add(`${row} ${entrant.name} ${entrant.size}`, times[row]!);
    }
    if (Date.now() - start > HEAVY_TURN) await arena.clearSharedGarbage();
  }

  for (const steps of STAGES) {
    const rounds = Math.max(...steps.map((step) => step.rounds));
    for (let round = 0; round < rounds; round++) {
      for (const step of steps) {
        const playing = entrants.filter((entrant) => round < roundsOf(entrant, step));
        if (playing.length && step.before) await arena[step.before]();
        for (const entrant of inTurn(playing, round)) await playTurn(entrant, step, round);
      }
    }
  }
}

/** Every contestant at every size, in one browser and in turns, so that noise falls on all alike. */
export async function measureStorage(run: BrowserRun): Promise<void> {
  const entrants = chosenEntrants(run);
  if (!entrants.length) return;
  const guests = Object.fromEntries(
    entrants.map((entrant) => [guestName(entrant), contestantSources(entrant.name, "storage")]),
  );
  await withArena({ browser: run.browser, guests }, (arena) => playStages(run, arena, entrants));
}
