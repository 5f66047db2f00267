import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Status } from "webext-logins";
import { Button } from "../shared/button.js";
import { explain } from "../shared/failure.js";
import { logins } from "../shared/logins.js";
import { FailureNotice, Notice } from "../shared/notice.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";
import { useAction } from "../shared/use-action.js";
import { useEntries } from "../shared/use-entries.js";
import { Header, Tool } from "./header.js";
import { Panes } from "./panes.js";
import { KeyringDialog } from "./settings/keyring-dialog.js";
import { ProtectionDialog } from "./settings/protection-dialog.js";
import { ResetDialog } from "./settings/reset-dialog.js";
import { StatusBar } from "./status-bar.js";
import { ExportDialog } from "./transfer/export-dialog.js";
import { FileIntake } from "./transfer/file-intake.js";
import { ImportDialog } from "./transfer/import-dialog.js";

export type DialogName = "import" | "export" | "protection" | "lock" | "keyring" | "reset";

interface UnlockedProps {
  status: Status;
  /** The keyring has lost the vault's key, and the recovery password opened it. */
  keyMissing: boolean;
  onProtected(): void;
  firstDialog?: DialogName;
}

const EVERY_LOGIN = {};

export function Unlocked({ status, keyMissing, onProtected, firstDialog }: UnlockedProps): VNode {
  const { entries, failure, refresh } = useEntries(EVERY_LOGIN, status.damaged);
  const [dialog, setDialog] = useState<DialogName | undefined>(firstDialog);
  const [files, setFiles] = useState<File[]>();
  const picker = useRef<HTMLInputElement>(null);
  const locking = useAction();
  const unreadable = failure && failure.code !== "locked" ? failure : undefined;

  function open(name?: DialogName, chosen?: File[]): void {
    setDialog(name);
    setFiles(chosen);
  }

  function lock(): void {
    if (status.protection === "device") open("lock");
    else locking.run(() => logins.lock());
  }

  const close = (): void => open();
  const opener = (name: DialogName, label: string): VNode => <Button onClick={() => open(name)}>{label}</Button>;

  return (
    <>
      <Header>
        <Tool icon="import" label={t("import")} onClick={() => open("import")} />
        <Tool icon="export" label={t("export")} onClick={() => open("export")} />
        <Tool icon="shield" label={t("protection")} onClick={() => open("protection")} />
        <Tool icon="sync" label={t("keyring")} onClick={() => open("keyring")} />
        <Tool icon="lock" label={t("lock")} onClick={lock} />
      </Header>
      <main class={entries ? undefined : "centred"}>
        <div class="banners">
          <FailureNotice failure={locking.failure ?? (entries && unreadable)} />
          {keyMissing && status.protection === "keyring" && (
            <Notice tone="warning" alert>
              <p>{t("keyMissingBanner")}</p>
              {opener("protection", t("protectAgain"))}
            </Notice>
          )}
          {status.damaged && entries && (
            <Notice tone="error">
              <p>{t("damagedBanner")}</p>
              {opener("export", t("exportTheRest"))}
              {opener("keyring", t("repairFromKeyring"))}
              {opener("reset", t("resetEllipsis"))}
            </Notice>
          )}
        </div>
        {entries && <Panes entries={entries} damaged={status.damaged} refresh={refresh} onOpen={open} />}
        {!entries && unreadable && (
          <Placard icon="warning" title={t("unreadableTitle")} text={explain(unreadable)}>
            <div class="actions">
              <Button onClick={() => void refresh()}>{t("tryAgain")}</Button>
              {unreadable.code === "corrupt" && opener("reset", t("resetEllipsis"))}
            </div>
          </Placard>
        )}
        <FileIntake
          picker={picker}
          accepting={!dialog || dialog === "import"}
          onFiles={(chosen) => open("import", chosen)}
        />
      </main>
      <StatusBar status={status} onOpen={open} />
      {dialog === "import" && <ImportDialog files={files} onPick={() => picker.current?.click()} onClose={close} />}
      {dialog === "export" && <ExportDialog count={entries?.length ?? 0} damaged={status.damaged} onClose={close} />}
      {(dialog === "protection" || dialog === "lock") && (
        <ProtectionDialog
          status={status}
          toLock={dialog === "lock"}
          onProtected={onProtected}
          onSetUpKeyring={() => open("keyring")}
          onClose={close}
        />
      )}
      {dialog === "keyring" && <KeyringDialog status={status} onClose={close} />}
      {dialog === "reset" && <ResetDialog status={status} onClose={close} />}
    </>
  );
}
