import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { ColumnChoice, TableColumns } from "webext-logins/transfer";
import { Button } from "../../shared/button.js";
import { Form } from "../../shared/form.js";
import { Notice } from "../../shared/notice.js";
import { t } from "../../shared/text.js";

interface ColumnPickerProps {
  table: TableColumns;
  /** The user's last choice for this file. */
  chosen?: ColumnChoice;
  onChoose(columns: ColumnChoice): void;
  onCancel(): void;
}

const FIELDS = [
  { field: "url", label: "address" },
  { field: "username", label: "username" },
  { field: "password", label: "password" },
] as const;

/** It shows a column's name and site, and no other value: any of them may be a password. */
function describe({ name, site }: TableColumns["columns"][number], number: number): string {
  const column = name ? t("namedColumn", String(number), name) : t("unnamedColumn", String(number));
  return site ? t("columnWithSite", column, site) : column;
}

function firstChoice({ columns, found }: TableColumns): ColumnChoice {
  const withSites = columns.findIndex(({ site }) => site) + 1;
  return { url: found.url ?? (withSites || undefined), username: found.username ?? null, password: found.password };
}

export function ColumnPicker({ table, chosen, onChoose, onCancel }: ColumnPickerProps): VNode {
  const id = useId();
  const [columns, setColumns] = useState(chosen ?? firstChoice(table));
  const [wasSubmitted, setWasSubmitted] = useState(false);
  const numbers = Object.values(columns).filter(Boolean);
  const isValid = Boolean(columns.url && columns.password) && new Set(numbers).size === numbers.length;

  function submit(): void {
    setWasSubmitted(true);
    if (isValid) onChoose(columns);
  }

  return (
    <Form onSubmit={submit}>
      <p class="hint">{t("columnsHint")}</p>
      {FIELDS.map(({ field, label }) => (
        <div key={field} class="field">
          <label for={`${id}-${field}`}>{t(label)}</label>
          <select
            id={`${id}-${field}`}
            value={columns[field] ?? ""}
            onChange={({ currentTarget }) => setColumns({ ...columns, [field]: Number(currentTarget.value) || null })}
          >
            <option value="">{t(field === "username" ? "noColumn" : "chooseColumn")}</option>
            {table.columns.map((column, index) => (
              <option key={index} value={index + 1}>
                {describe(column, index + 1)}
              </option>
            ))}
          </select>
        </div>
      ))}
      {wasSubmitted && !isValid && <Notice tone="error">{t("columnsNotValid")}</Notice>}
      <div class="actions end">
        <Button onClick={onCancel}>{t("cancel")}</Button>
        <Button id="import-columns" look="primary" submit>
          {t("showPreview")}
        </Button>
      </div>
    </Form>
  );
}
