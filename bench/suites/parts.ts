import { withArena, type Arena } from "../arena.js";
import { contestantSources } from "../build.js";
import type { PartsTasks } from "../extension/parts-tasks.js";
import { namesOf, PARTS, type Contestant } from "../names.js";
import type { BrowserRun } from "../results.js";
import { Player } from "./player.js";
import { inTurn } from "./turns.js";

type Entrant = [name: Contestant, size: number];

export const PARTS_ENTRANTS: Entrant[] = [
  ["floor", 10],
  ["ours", 10],
  ["ours", 1_000],
  ["ours", 10_000],
  ["ours", 100_000],
];
const ROUNDS = 11;

const guestName = (entrant: Entrant): string => entrant.join("-");

async function play({ options, results }: BrowserRun, arena: Arena): Promise<void> {
  const players = PARTS_ENTRANTS.map((entrant) => ({
    entrant,
    player: new Player(arena.tasks(guestName(entrant)), entrant[1]),
  }));

  async function playRound(round: number, step: (player: Player) => Promise<unknown>): Promise<void> {
    for (const { entrant, player } of inTurn(players, round)) {
      await step(player);
      const parts = await arena.tasks<PartsTasks>(guestName(entrant)).parts();
      for (const part of namesOf(PARTS)) {
        if (part in parts) results.add(`${part} ${entrant[0]} ${entrant[1]}`, parts[part]!);
      }
    }
  }

  for (const { player } of players) await player.import();
  await arena.clearSharedGarbage();
  const rounds = options.rounds(ROUNDS);
  for (let round = 0; round < rounds; round++) await playRound(round, (player) => player.write());
  for (let round = 0; round < rounds; round++) {
    await arena.goCold();
    await playRound(round, (player) => player.coldFind(round));
  }
}

/** Where the time of a write and of a first lookup goes. */
export function measureParts(run: BrowserRun): Promise<void> {
  const guests = Object.fromEntries(
    PARTS_ENTRANTS.map((entrant) => [guestName(entrant), contestantSources(entrant[0], "parts")]),
  );
  return withArena({ browser: run.browser, guests }, (arena) => play(run, arena));
}
