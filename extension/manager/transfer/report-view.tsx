import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../../shared/button.js";
import { Notice } from "../../shared/notice.js";
import { t } from "../../shared/text.js";
import { countOf, PROBLEMS, type Outcome, type ReportRow } from "./report.js";

interface ReportViewProps {
  rows: ReportRow[];
  warnings: string[];
  /** `will` for a preview. */
  tense: "will" | "did";
  /** Goes between the summary and the table. */
  children?: ComponentChildren;
}

const OUTCOMES: Outcome[] = ["added", "updated", "unchanged", ...PROBLEMS];
const ROWS_AT_ONCE = 100;

function toneOf(outcome: Outcome): string {
  if (PROBLEMS.includes(outcome)) return "warning";
  return outcome === "unchanged" ? "" : "good";
}

export function ReportView({ rows, warnings, tense, children }: ReportViewProps): VNode {
  const [limit, setLimit] = useState(ROWS_AT_ONCE);

  function nameOf(outcome: Outcome): string {
    const hasNoTense = outcome === "unchanged" || outcome === "invalid";
    return t(hasNoTense ? `result_${outcome}` : `${tense}_${outcome}`);
  }

  return (
    <>
      <ul id="import-summary" class="outcomes" aria-live="polite">
        {OUTCOMES.map((outcome) => {
          const count = countOf(rows, outcome);
          if (!count) return null;
          return (
            <li key={outcome} class={`badge ${toneOf(outcome)}`}>
              {t("outcomeCount", nameOf(outcome), count.toLocaleString())}
            </li>
          );
        })}
      </ul>
      {warnings.length > 0 && (
        <Notice tone="warning">
          <ul id="import-warnings">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </Notice>
      )}
      {children}
      <div class="card row-table" role="group" tabIndex={0} aria-label={t("rowsOfFile")}>
        <table>
          <thead>
            <tr>
              {(["row", "address", "username", "result"] as const).map((name) => (
                <th key={name} scope="col">
                  {t(name)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map(({ row, site, username, outcome, reason }, index) => (
              <tr key={index}>
                <td class="muted">{row}</td>
                <td>{site}</td>
                <td>{username}</td>
                <td class={PROBLEMS.includes(outcome) ? "problem" : undefined}>
                  {reason ? t("outcomeWithReason", nameOf(outcome), reason) : nameOf(outcome)}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > limit && (
          <Button look="link" onClick={() => setLimit(limit * 2)}>
            {t("showMoreRows", (rows.length - limit).toLocaleString())}
          </Button>
        )}
      </div>
    </>
  );
}
