import type { Status, SyncStatus } from "../../logins/types.js";
import type { Context, Setup } from "../context.js";
import { actions, hint, notice, paragraph } from "../controls/basics.js";
import type { Child } from "../controls/dom.js";
import { accessRequest, failureNotice } from "../controls/failure.js";
import { Panel } from "../controls/panel.js";
import { Task } from "../controls/task.js";
import { lacksKeyringPermission } from "../describe-error.js";
import { canDropKeyringAccess, dropKeyringAccess } from "../keyring-access.js";
import { formatMoment, t } from "../text.js";
import { Section } from "./section.js";

function progressOf({ state, pending, lastSynced }: SyncStatus): string {
  const sentences: string[] = [];
  if (state === "syncing") sentences.push(t("syncing"));
  else if (pending) sentences.push(t("pending", String(pending)));
  else if (state === "idle" && lastSynced) sentences.push(t("upToDate"));
  if (lastSynced) sentences.push(t("lastSynced", formatMoment(lastSynced)));
  return sentences.join(" ");
}

/** The permission, the host's set-up, and the state of sync with it. */
export class KeyringSection extends Section {
  /** Apart from the summary, so that a link or a button in it keeps the focus while the progress changes. */
  readonly #problem = new Panel();

  constructor(context: Context) {
    super(context, { part: "keyring", title: t("keyringTitle") });
    this.summary.element.after(this.#problem.element);
  }

  render({ sync, protection }: Status, { keyring, hasKeyringAccess }: Setup): void {
    const syncs = !!keyring?.sync;
    const isConnected = hasKeyringAccess && !lacksKeyringPermission(sync.error);
    const progress = syncs && isConnected && progressOf(sync);
    this.summary.update([progress, sync.repaired], () => [
      paragraph(t(syncs ? "keyringSyncText" : "keyringKeyText")),
      progress && paragraph(progress),
      sync.repaired && hint(t("hostRepaired", formatMoment(sync.repaired.time))),
    ]);

    const afterAccess = syncs ? this.syncNow : this.context.refresh;
    this.#problem.update([hasKeyringAccess, isConnected, sync.error], () =>
      isConnected ? this.#syncProblem(sync) : accessRequest(this.context, afterAccess),
    );

    const canSync = syncs && isConnected;
    const canDisconnect = hasKeyringAccess && protection !== "keyring" && canDropKeyringAccess();
    this.controls.update([canSync, canDisconnect], () => {
      if (!canSync && !canDisconnect) return undefined;
      const task = new Task(this.context);
      const syncButton = canSync && task.button(t("syncNow"), this.syncNow);
      return [actions(syncButton, canDisconnect && task.button(t("disconnect"), this.#disconnect)), task.element];
    });
  }

  #syncProblem({ error }: SyncStatus): Child {
    if (error?.code === "locked") return notice("warning", t("syncHeld"));
    return error && failureNotice(this.context, error, this.syncNow);
  }

  readonly #disconnect = async (): Promise<void> => {
    this.announce("");
    await dropKeyringAccess();
    await this.context.refresh();
  };
}
