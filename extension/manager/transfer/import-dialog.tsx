import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ReadOptions } from "webext-logins/transfer";
import { Button } from "../../shared/button.js";
import { explain } from "../../shared/failure.js";
import { Icon } from "../../shared/icon.js";
import { FailureNotice, Notice } from "../../shared/notice.js";
import { plural, t } from "../../shared/text.js";
import { Checkbox, Choice } from "../choice.js";
import { Dialog } from "../dialog.js";
import { ColumnPicker } from "./column-picker.js";
import { ReportView } from "./report-view.js";
import { addedIds, countOf, PROBLEMS } from "./report.js";
import { useImport, type OnConflict } from "./use-import.js";

interface ImportDialogProps {
  files?: File[];
  onPick(): void;
  /** The user wants to see what was added, perhaps to remove it again. */
  onSelect(ids: string[]): void;
  onClose(): void;
}

const CONFLICT_CHOICES: OnConflict[] = ["skip", "replace", "newer"];

function Progress({ label }: { label: string }): VNode {
  return (
    <div>
      <p aria-live="polite">{label}</p>
      <progress aria-label={label} />
    </div>
  );
}

export function ImportDialog({ files, onPick, onSelect, onClose }: ImportDialogProps): VNode {
  // The options hold for one file only: they alter passwords.
  const [chosen, setChosen] = useState<{ files?: File[]; options: ReadOptions }>({ options: {} });
  const options = chosen.files === files ? chosen.options : {};
  const { decodeHtml = false } = options;
  const choose = (change: ReadOptions): void => setChosen({ files, options: { ...options, ...change } });
  const { step, chooseOnConflict, chooseColumns, confirm } = useImport(files, options);
  const fileName = files?.[0]?.name ?? "";

  function content(): VNode {
    switch (step.name) {
      case "choose":
        return (
          <>
            {step.failure && (
              <Notice id="import-error" tone="error">
                {explain(step.failure)}
              </Notice>
            )}
            <div class="drop-zone">
              <span class="emblem">
                <Icon name="import" />
              </span>
              <p>{t("dropHere")}</p>
              <Button look="primary" autofocus onClick={onPick}>
                {t("chooseFile")}
              </Button>
            </div>
            <p class="hint">{t("importFormats")}</p>
          </>
        );
      case "reading":
        return <Progress label={t("readingFile", fileName)} />;
      case "columns":
        return (
          <>
            <h3>{t("columnsOf", fileName)}</h3>
            {step.refusal && <Notice tone="error">{step.refusal}</Notice>}
            <ColumnPicker
              table={step.table}
              chosen={options.columns}
              onChoose={(columns) => choose({ columns: { ...columns } })}
              onCancel={onClose}
            />
          </>
        );
      case "checking":
      case "saving":
        return <Progress label={plural(`${step.name}Logins`, step.count)} />;
      case "preview": {
        const { read, rows, conflicts, onConflict } = step;
        const changes = countOf(rows, "added", "updated");
        return (
          <>
            <h3>{t("previewOf", fileName)}</h3>
            <ReportView rows={rows} warnings={read.warnings} tense="will">
              {(decodeHtml || read.warnings.some((warning) => warning.includes("&amp;"))) && (
                <Checkbox label={t("decodeHtml")} checked={decodeHtml} onChange={(on) => choose({ decodeHtml: on })} />
              )}
              {conflicts > 0 && (
                <Choice
                  compact
                  legend={plural("conflictLegend", conflicts)}
                  options={CONFLICT_CHOICES.map((value) => ({ value, label: t(`conflict_${value}`) }))}
                  value={onConflict}
                  hint={t(`conflictHint_${onConflict}`)}
                  onChange={chooseOnConflict}
                />
              )}
            </ReportView>
            <FailureNotice failure={step.failure} />
            <div class="actions end">
              {step.table && (
                <Button look="link" onClick={chooseColumns}>
                  {t("chooseColumns")}
                </Button>
              )}
              <Button onClick={onClose}>{t("cancel")}</Button>
              <Button id="import-confirm" look="primary" onClick={confirm}>
                {changes ? plural("importCount", changes) : t("importNothing")}
              </Button>
            </div>
          </>
        );
      }
      case "report": {
        const added = addedIds(step.rows);
        return (
          <div id="import-report" class="stack">
            <h3>{t("reportOf", fileName)}</h3>
            <ReportView rows={step.rows} warnings={step.warnings} tense="did" />
            <Notice tone="info">
              {t(step.warnings.length || countOf(step.rows, ...PROBLEMS) ? "keepTheFile" : "deleteTheFile")}
            </Notice>
            <div class="actions end">
              {added.length > 0 && (
                <Button onClick={() => onSelect(added)}>{plural("selectAdded", added.length)}</Button>
              )}
              <Button look="primary" onClick={onClose}>
                {t("done")}
              </Button>
            </div>
          </div>
        );
      }
    }
  }

  return (
    <Dialog
      title={t("importTitle")}
      wide={step.name === "preview" || step.name === "report"}
      busy={step.name === "saving"}
      step={step.name}
      onClose={onClose}
    >
      {content()}
    </Dialog>
  );
}
