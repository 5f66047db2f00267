import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Status } from "webext-logins";
import { Button } from "../shared/button.js";
import { explain } from "../shared/failure.js";
import { FailureNotice } from "../shared/notice.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";
import { useEntries } from "../shared/use-entries.js";
import { Panes } from "./panes.js";
import { SettingsDialog } from "./settings-dialog.js";
import { ExportDialog } from "./transfer/export-dialog.js";
import { FileIntake } from "./transfer/file-intake.js";
import { ImportDialog } from "./transfer/import-dialog.js";

/** `lock` is the settings, for someone who pressed Lock on a vault that has nothing to lock with. */
export type DialogName = "import" | "export" | "settings" | "lock";

interface UnlockedProps {
  status: Status;
  dialog?: DialogName;
  onDialog(dialog?: DialogName): void;
}

export function Unlocked({ status, dialog, onDialog }: UnlockedProps): VNode {
  const { damaged, protection } = status;
  const { entries, failure, readAgain } = useEntries({ damaged });
  const [toSelect, setToSelect] = useState<string[]>();
  const [files, setFiles] = useState<File[]>();
  const picker = useRef<HTMLInputElement>(null);
  const unreadable = failure?.code === "locked" ? undefined : failure;

  function open(name?: DialogName, chosen?: File[]): void {
    onDialog(name);
    setFiles(chosen);
  }

  function select(ids: string[]): void {
    setToSelect(ids);
    open();
  }

  const close = (): void => open();

  return (
    <>
      {damaged && entries && (
        <span slot="damaged">
          <Button onClick={() => open("export")}>{t("exportTheRest")}</Button>
        </span>
      )}
      <FailureNotice failure={entries && unreadable} />
      {entries && <Panes entries={entries} damaged={damaged} toSelect={toSelect} onOpen={open} />}
      {!entries && unreadable && (
        <Placard icon="warning" title={t("unreadableTitle")} text={explain(unreadable)}>
          <Button onClick={readAgain}>{t("tryAgain")}</Button>
        </Placard>
      )}
      <FileIntake
        picker={picker}
        accepting={!dialog || dialog === "import"}
        onFiles={(chosen) => open("import", chosen)}
      />
      {dialog === "import" && (
        <ImportDialog files={files} onPick={() => picker.current?.click()} onSelect={select} onClose={close} />
      )}
      {dialog === "export" && <ExportDialog count={entries?.length ?? 0} damaged={damaged} onClose={close} />}
      {(dialog === "settings" || dialog === "lock") && (
        <SettingsDialog explainsLock={dialog === "lock" && protection === "device"} onClose={close} />
      )}
    </>
  );
}
