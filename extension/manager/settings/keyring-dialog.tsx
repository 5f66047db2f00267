import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Status, SyncResult } from "webext-logins";
import { Button } from "../../shared/button.js";
import type { Failure } from "../../shared/failure.js";
import { logins } from "../../shared/logins.js";
import { Notice } from "../../shared/notice.js";
import { restartForKeyring } from "../../shared/restart.js";
import { formatMoment, plural, t } from "../../shared/text.js";
import { useAction } from "../../shared/use-action.js";
import { Dialog } from "../dialog.js";
import { Command, FailureWithRemedy } from "./command.js";
import { dropAccess, hasAccess, requestAccess } from "./keyring-access.js";
import { keyringState } from "./keyring-state.js";

export function KeyringDialog({ status, onClose }: { status: Status; onClose(): void }): VNode {
  const { busy, failure, run, setFailure } = useAction();
  const [result, setResult] = useState<SyncResult>();
  const { sync } = status;
  const locked = status.state !== "unlocked";
  // A locked vault does not sync, so only an attempt to unlock it tells how the keyring is.
  const error = (failure?.code ? failure : sync.error) ?? undefined;
  const state = keyringState({ ...sync, error: error as Status["sync"]["error"] });
  const isExplained = ({ code }: Failure): boolean =>
    Boolean(code) && (state === "notSetUp" || (state === "needsHost" && installCommand !== undefined));
  const problem = failure ?? error;
  const installCommand = error?.fix?.command;
  const [granted, setGranted] = useState(false);
  useEffect(() => void hasAccess().then(setGranted), [busy, state]);
  const needsRestart = state === "notSetUp" && granted && !busy;

  async function reachHost(): Promise<void> {
    setResult(undefined);
    if (locked) await logins.unlock();
    else setResult(await logins.sync());
  }

  async function connect(): Promise<void> {
    if (await requestAccess()) await reachHost();
    else setFailure({ message: t("accessRefused") });
  }

  async function disconnect(): Promise<void> {
    await dropAccess();
    await reachHost();
  }

  return (
    <Dialog title={t("keyringTitle")} step={String(state === "notSetUp")} onClose={onClose}>
      <p>{t("keyringIntro")}</p>
      <dl class="card summary">
        <dt>{t("keyringState")}</dt>
        <dd aria-live="polite">
          <span class={`keyring-state ${state}`}>{t(`keyring_${state}`)}</span>
        </dd>
        {state !== "notSetUp" && !locked && (
          <>
            <dt>{t("pending")}</dt>
            <dd>{sync.pending ? plural("pendingCount", sync.pending) : t("nothingPending")}</dd>
            <dt>{t("lastSynced")}</dt>
            <dd>{sync.lastSynced ? formatMoment(sync.lastSynced) : t("never")}</dd>
          </>
        )}
      </dl>
      {needsRestart ? (
        <Notice tone="info" alert>
          {t("restartNeeded")}
        </Notice>
      ) : (
        state === "notSetUp" && <p class="hint">{t("keyringAsks")}</p>
      )}
      {state === "needsHost" && installCommand && (
        <>
          <p>{t(error?.reason === "hostForbidden" ? "allowHost" : "installHost")}</p>
          <Command text={installCommand} />
        </>
      )}
      {problem && !isExplained(problem) && <FailureWithRemedy failure={problem} />}
      <p class="hint" aria-live="polite">
        {result && !problem && t("syncResult", result.pushed.toLocaleString(), result.pulled.toLocaleString())}
      </p>
      <div class="actions end">
        {state !== "notSetUp" && status.protection !== "keyring" && (
          <Button onClick={() => run(disconnect)}>{t("disconnect")}</Button>
        )}
        {state === "notSetUp" ? (
          <Button look="primary" busy={busy} onClick={() => run(needsRestart ? restartForKeyring : connect)}>
            {t(needsRestart ? "restart" : "connect")}
          </Button>
        ) : (
          <Button look="primary" icon="sync" busy={busy} onClick={() => run(reachHost)}>
            {t(locked ? "tryAgain" : "syncNow")}
          </Button>
        )}
      </div>
    </Dialog>
  );
}
