import { withArena, type Arena } from "../arena.js";
import type { Sources } from "../build.js";
import { CONTESTANTS, MAIN_SIZE, type Contestant, type Row } from "../contestants.js";
import { entries } from "../logins.js";
import { startFirefoxManager } from "./firefox-manager.js";
import { Player, type Times } from "./player.js";
import { inTurn, type BrowserRun } from "./suite.js";

interface Stage {
  rows: Row[];
  rounds: number;
  /** Whether the backgrounds stop before each round. */
  restarts?: boolean;
  /** It runs once even if its rows are not wanted: the import fills the store, and the list checks every write. */
  isNeeded?: boolean;
  play(player: Player, round: number): Promise<Times>;
}

const STAGES: Stage[] = [
  { rows: ["import"], rounds: 5, restarts: true, isNeeded: true, play: (player) => player.import() },
  { rows: ["find"], rounds: 5, play: (player, round) => player.find(round) },
  { rows: ["create", "update", "remove"], rounds: 7, play: (player) => player.write() },
  { rows: ["burst"], rounds: 5, play: (player) => player.burst() },
  { rows: ["cold-get"], rounds: 1, play: (player) => player.learnId() },
  { rows: ["cold-list"], rounds: 5, restarts: true, isNeeded: true, play: (player) => player.coldList() },
  { rows: ["cold-find"], rounds: 9, restarts: true, play: (player, round) => player.coldFind(round) },
  { rows: ["cold-get"], rounds: 3, restarts: true, play: (player) => player.coldGet() },
];

/** A contestant that has spent this many milliseconds on a stage sits out its later rounds. */
const STAGE_BUDGET = { rival: 1200, compared: 8000 };
/** The targets rest on these, so they get more time and are never left out. */
const COMPARED: Contestant[] = ["ours", "indexeddb", "one-origin"];
/** Above the main size, a rival is left out if one sample of each row would take longer than this. */
const SIZE_BUDGET = 20_000;
/** A turn that is longer may have left enough garbage to hold up the next. */
const HEAVY_TURN = 500;

function guestFor(name: Contestant): Sources {
  const background = `
    import { serve } from "./extension/serve.ts";
    import { storageTasks } from "./extension/storage-tasks.ts";
    import { open } from "./${CONTESTANTS[name].module}";
    serve("background", storageTasks(open));`;
  return { background };
}

function isTooSlow({ browser, options, results }: BrowserRun, name: Contestant, size: number): boolean {
  if (size <= MAIN_SIZE || COMPARED.includes(name)) return false;
  const rows = new Set<Row>([...options.rows, "import", "cold-list"]);
  const total = [...rows].reduce((sum, row) => sum + (results.median(browser, MAIN_SIZE, row, name) ?? 0), 0);
  return (total * size) / MAIN_SIZE > SIZE_BUDGET;
}

async function playStages(run: BrowserRun, size: number, arena: Arena, players: Set<Player>): Promise<void> {
  const { browser, options, results } = run;
  for (const { rows, rounds, restarts, isNeeded, play } of STAGES) {
    const spent = new Map<Player, number>();
    const roundsOf = ({ name }: Player): number => {
      const isWanted = rows.some((row) => options.rows.includes(row) && (name !== "one-origin" || row === "create"));
      return isWanted ? options.rounds(rounds) : Number(!!isNeeded);
    };
    const hasTime = (player: Player): boolean =>
      (spent.get(player) ?? 0) < STAGE_BUDGET[COMPARED.includes(player.name) ? "compared" : "rival"];

    for (let round = 0; ; round++) {
      const playing = [...players].filter((player) => round < roundsOf(player) && hasTime(player));
      if (!playing.length) break;
      if (restarts) await arena.stopBackgrounds();
      for (const player of inTurn(playing, round)) {
        const start = Date.now();
        try {
          const times = await play(player, round);
          if (options.verbose) console.log(`  ${player.name}, in ${Date.now() - start} ms:`, JSON.stringify(times));
          for (const [row, ms] of Object.entries(times)) results.add([browser, size, row, player.name], ms);
        } catch (error) {
          run.fail(`${player.name}: ${error}`);
          for (const row of options.rows) results.markAbsent([browser, size, row, player.name], "failed");
          players.delete(player);
        }
        const turn = Date.now() - start;
        spent.set(player, (spent.get(player) ?? 0) + turn);
        if (turn > HEAVY_TURN) await arena.clearSharedGarbage();
      }
    }
  }
}

/** The sizes to run. Whether a rival is too slow for a large one is judged from the main size. */
export function storageSizes({ sizes, contestants }: BrowserRun["options"]): number[] {
  const needsMain = sizes.at(-1)! > MAIN_SIZE && contestants.some((name) => !COMPARED.includes(name));
  return [...new Set([...sizes, ...(needsMain ? [MAIN_SIZE] : [])])].sort((a, b) => a - b);
}

/** Every row for every contestant at one size, in turns. */
export async function measureStorage(run: BrowserRun, size: number): Promise<void> {
  const { browser, options, results } = run;
  const entered = options.contestants.filter(
    (name) => (name !== "firefox-manager" || browser === "firefox") && (name !== "one-origin" || size === MAIN_SIZE),
  );
  const tooSlow = entered.filter((name) => isTooSlow(run, name, size));
  for (const name of tooSlow)
    for (const row of options.rows) results.markAbsent([browser, size, row, name], "too slow");
  const names = entered.filter((name) => !tooSlow.includes(name));
  const guests = names.filter((name) => name !== "firefox-manager").map((name) => [name, guestFor(name)]);

  const manager = names.includes("firefox-manager") ? await startFirefoxManager() : undefined;
  await withArena({ browser, guests: Object.fromEntries(guests) }, (arena) => {
    const logins = entries({ size });
    const players = names.map(
      (name) => new Player(name, name === "firefox-manager" ? manager!.tasks : arena.tasks(name), logins),
    );
    return playStages(run, size, arena, new Set(players));
  }).finally(() => manager?.close());
}
