import { randomUUID } from "node:crypto";
import { keyringError, type LoginsError } from "../../logins/errors.js";
import type { LoginRecord } from "../../logins/types.js";
import { advisedError } from "../../protocol/advice.js";
import type { Commit, CommitLog, Write } from "../sealed/log.js";
import type { ItemCollection } from "./collection.js";
import { Intake, type Backlog, type KnownItem } from "./intake.js";
import { formatMarker, readTrustedMarker, type Marker } from "./marker.js";
import { planMirror, type Plan } from "./plan.js";

// The sealed file is the store, and the items follow it. Before any item is written the file notes what is about to
// change, so after a crash an item that is behind is never taken for another program's edit.

export const MAX_ITEMS = 1000;
/** A round is repeated only if another program edited the very item that it was writing. */
const MAX_ROUNDS = 5;
const NO_BACKLOG: Backlog = { bases: [], outdated: [] };

type Progress = Marker & Backlog;

export type Save = (write: Write) => Promise<void>;

interface Survey {
  intake: Intake;
  /** Undefined if the items cannot be trusted. */
  marker?: Marker;
  hasBacklog: boolean;
}

export function tooManyItems(vault: string): LoginsError {
  return advisedError(
    "full",
    "The items store holds at most 1,000 logins. Remove some, or move to the sealed store",
    `install --vault ${vault} --store sealed`,
  );
}

/** Keeps a vault's items and its sealed file in step. */
export class Mirror {
  readonly #log: CommitLog;
  readonly #items: ItemCollection;

  constructor(log: CommitLog, items: ItemCollection) {
    this.#log = log;
    this.#items = items;
  }

  async survey(): Promise<Survey> {
    const progress = this.#log.mirror<Progress>();
    const items = await this.#items.readItems();
    // After the items, so that a wipe during the reading is noticed.
    const marker = readTrustedMarker(await this.#items.readMarker(), progress);
    const isTrusted = marker !== undefined;
    const backlog = progress ?? NO_BACKLOG;
    return {
      intake: new Intake({ vault: this.#items.vault, logins: this.#log.pull([]).logins, items, backlog, isTrusted }),
      marker,
      hasBacklog: backlog.bases.length + backlog.outdated.length > 0,
    };
  }

  /** Whether there is nothing to write on either side. It needs no lock. */
  async isInStep(): Promise<boolean> {
    const survey = await this.survey();
    return this.#isIdle(survey, this.#plan(survey.intake.logins, survey.intake.known));
  }

  #isIdle({ intake, marker, hasBacklog }: Survey, { steps }: Plan): boolean {
    const needsMarker = !marker && this.#log.exists;
    return steps.length === 0 && !commitOf(intake) && !hasBacklog && !needsMarker;
  }

  #plan(logins: LoginRecord[], known: KnownItem[]): Plan {
    // Items that others stored past the limit must not block the very sync that would remove some.
    if (logins.length > Math.max(MAX_ITEMS, known.length)) throw tooManyItems(this.#items.vault);
    return planMirror(this.#items.vault, logins, known);
  }

  /** Takes in what other programs did, as a commit, and brings the items up to date. */
  async settle(save: Save): Promise<void> {
    await this.#inRounds(async (survey) => {
      const { intake } = survey;
      const plan = this.#plan(intake.logins, intake.known);
      return this.#isIdle(survey, plan) || this.#carryOut(plan, survey, save, commitOf(intake));
    });
  }

  /** Stores a commit and mirrors it. False if the head is not `after`, once other programs' changes are counted. */
  async push(save: Save, after: string | null, commit: Commit): Promise<boolean> {
    if (this.#log.head !== after) return false;
    const survey = await this.survey();
    if (commitOf(survey.intake)) {
      await this.settle(save);
      return false;
    }
    const logins = new Map(survey.intake.logins.map((login) => [login.id, login]));
    for (const id of commit.removed) logins.delete(id);
    for (const login of commit.logins) logins.set(login.id, login);
    const plan = this.#plan([...logins.values()], survey.intake.known);
    const isComplete = await this.#carryOut(plan, survey, save, commit);
    if (!isComplete) await this.settle(save);
    return true;
  }

  /** Takes in what other programs did, and removes the items. */
  async dismantle(save: Save): Promise<void> {
    await this.#inRounds(async ({ intake }) => {
      const plan = this.#plan([], intake.known);
      const mirror: Progress = { id: randomUUID(), generation: 0, ...plan.backlog };
      await save({ commit: commitOf(intake), lost: intake.lost, mirror });
      return this.#perform(plan);
    });
    await this.#items.removeMarker();
    await this.#items.flush();
    await save({});
  }

  async #inRounds(round: (survey: Survey) => Promise<boolean>): Promise<void> {
    for (let count = 0; count < MAX_ROUNDS; count++) {
      const isDone = await round(await this.survey());
      if (isDone) return;
    }
    throw keyringError("hostFailed", "Another program keeps changing the vault's keyring items. Try again.");
  }

  /** False if a step met another program's change. The backlog then stays noted. */
  async #carryOut(plan: Plan, survey: Survey, save: Save, commit?: Commit): Promise<boolean> {
    const { lost } = survey.intake;
    const { id, generation } = survey.marker ?? { id: randomUUID(), generation: 0 };
    // No item shows this change, as with a recorded use.
    if (!plan.steps.length && survey.marker && !survey.hasBacklog) {
      await save({ commit, lost, mirror: "same" });
      return true;
    }
    await save({ commit, lost, mirror: { id, generation, ...plan.backlog } satisfies Progress });
    if (!(await this.#perform(plan))) return false;
    const next = { id, generation: generation + 1 };
    await this.#items.writeMarker(formatMarker(next));
    // The backlog stays noted until the items are saved, so that one that falls back is known to be outdated.
    await this.#items.flush();
    await save({ mirror: { ...next, ...NO_BACKLOG } satisfies Progress });
    return true;
  }

  async #perform({ steps }: Plan): Promise<boolean> {
    let isComplete = true;
    for (const step of steps) {
      const isDone = await this.#items.perform(step);
      if (!isDone) isComplete = false;
    }
    return isComplete;
  }
}

function commitOf({ changes }: Intake): Commit | undefined {
  return changes.logins.length || changes.removed.length ? { id: randomUUID(), ...changes } : undefined;
}
