import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { WriteFormat } from "webext-logins/transfer";
import { Button } from "../../shared/button.js";
import type { Failure } from "../../shared/failure.js";
import { Gate } from "../../shared/gate.js";
import { FailureNotice, Notice } from "../../shared/notice.js";
import { plural, t } from "../../shared/text.js";
import { useAction } from "../../shared/use-action.js";
import { Checkbox, Choice } from "../choice.js";
import { Dialog } from "../dialog.js";
import { exportFile } from "./export-file.js";

interface ExportDialogProps {
  count: number;
  damaged: boolean;
  onClose(): void;
}

const FORMATS: WriteFormat[] = ["json", "csv"];

export function ExportDialog(props: ExportDialogProps): VNode {
  return (
    <Dialog title={t("exportTitle")} onClose={props.onClose}>
      <Gate confirm>
        <ExportForm {...props} />
      </Gate>
    </Dialog>
  );
}

function ExportForm({ count, damaged, onClose }: ExportDialogProps): VNode {
  const [format, setFormat] = useState<WriteFormat>("json");
  const [hasFormula, setHasFormula] = useState(false);
  const [exact, setExact] = useState(false);
  const { busy, failure, run } = useAction();
  const needsExact = format === "csv" && hasFormula;
  const form = useRef<HTMLDivElement>(null);
  // The field that took the password is gone.
  useLayoutEffect(() => form.current?.focus(), []);

  async function save(): Promise<void> {
    try {
      // Logins are left out only once the dialog has said so.
      await exportFile(format, { exact, skipDamaged: damaged });
      onClose();
    } catch (error) {
      if (format !== "csv" || exact || (error as Failure).code !== "invalid") throw error;
      setHasFormula(true);
    }
  }

  return (
    <div ref={form} class="stack" tabIndex={-1}>
      <Notice tone="warning">{t("exportWarning")}</Notice>
      {damaged && <Notice tone="info">{t("exportDamaged")}</Notice>}
      <Choice
        legend={t("exportFormat")}
        options={FORMATS.map((value) => ({
          value,
          label: t(`format_${value}`),
          description: t(`formatText_${value}`),
        }))}
        value={format}
        onChange={setFormat}
      />
      {needsExact && (
        <>
          <Notice tone="error">{t("exportFormula")}</Notice>
          <Checkbox label={t("exportExact")} checked={exact} onChange={setExact} />
        </>
      )}
      <FailureNotice failure={failure} />
      <div class="actions end">
        <Button busy={busy} onClick={onClose}>
          {t("cancel")}
        </Button>
        <Button look="primary" icon="export" busy={busy || !count || (needsExact && !exact)} onClick={() => run(save)}>
          {plural("exportCount", count)}
        </Button>
      </div>
    </div>
  );
}
