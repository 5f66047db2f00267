import { useLayoutEffect, useState } from "preact/hooks";
import type { ImportOptions } from "webext-logins";
import type { ReadOptions, ReadResult, TableColumns } from "webext-logins/transfer";
import type { Failure } from "../../shared/failure.js";
import { logins } from "../../shared/logins.js";
import { t } from "../../shared/text.js";
import { readFile } from "./read-file.js";
import { countOf, reportRows, type ReportRow } from "./report.js";

export type OnConflict = Required<ImportOptions>["onConflict"];

export type ImportStep =
  | { name: "choose"; failure?: Failure }
  | { name: "reading" }
  | { name: "columns"; table: TableColumns; refusal?: string }
  | { name: "checking" | "saving"; count: number }
  | {
      name: "preview";
      read: ReadResult;
      table?: TableColumns;
      rows: ReportRow[];
      conflicts: number;
      onConflict: OnConflict;
      failure?: Failure;
    }
  | { name: "report"; rows: ReportRow[]; warnings: string[] };

interface Import {
  step: ImportStep;
  chooseOnConflict(onConflict: OnConflict): void;
  chooseColumns(): void;
  confirm(): void;
}

async function runImport(read: ReadResult, options: ImportOptions): Promise<ReportRow[]> {
  return reportRows(read, await logins.import(read.logins, options));
}

/** Takes a file from reading, through a dry run, to the import. Other files start it afresh. */
export function useImport(files: File[] | undefined, { decodeHtml, columns }: ReadOptions): Import {
  const [step, setStep] = useState<ImportStep>({ name: "choose" });

  useLayoutEffect(() => {
    const [file, second] = files ?? [];
    if (!file) return;
    if (second) return setStep({ name: "choose", failure: { message: t("oneFileOnly") } });
    const controller = new AbortController();
    const advance = (next: ImportStep): void => void (controller.signal.aborted || setStep(next));
    advance({ name: "reading" });
    readFile({ file, options: { decodeHtml, columns } }, controller.signal)
      .then(async ({ result: read, refusal = t("readFailed"), table }) => {
        // The first refusal of a table only asks for its columns, as the next step does.
        if (!read && table) return advance({ name: "columns", table, refusal: columns && refusal });
        if (!read) throw new Error(refusal);
        advance({ name: "checking", count: read.logins.length });
        const rows = await runImport(read, { dryRun: true });
        advance({ name: "preview", read, table, rows, conflicts: countOf(rows, "conflict"), onConflict: "skip" });
      })
      .catch((failure: Failure) => advance({ name: "choose", failure }));
    return () => controller.abort();
  }, [files, decodeHtml, columns]);

  function chooseOnConflict(onConflict: OnConflict): void {
    if (step.name !== "preview") return;
    const { read } = step;
    const amend = (outcome: { rows: ReportRow[] } | { failure: Failure }): void =>
      setStep((now) =>
        now.name === "preview" && now.read === read && now.onConflict === onConflict ? { ...now, ...outcome } : now,
      );
    setStep({ ...step, onConflict, failure: undefined });
    runImport(read, { dryRun: true, onConflict }).then(
      (rows) => amend({ rows }),
      (failure: Failure) => amend({ failure }),
    );
  }

  function chooseColumns(): void {
    if (step.name === "preview" && step.table) setStep({ name: "columns", table: step.table });
  }

  function confirm(): void {
    if (step.name !== "preview") return;
    const { read, onConflict } = step;
    // One call, and so no percentage: it is what makes the import whole or absent.
    setStep({ name: "saving", count: read.logins.length });
    runImport(read, { onConflict }).then(
      (rows) => setStep({ name: "report", rows, warnings: read.warnings }),
      (failure: Failure) => setStep({ ...step, failure }),
    );
  }

  return { step, chooseOnConflict, chooseColumns, confirm };
}
