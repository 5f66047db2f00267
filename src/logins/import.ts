import { invalid, toErrorData } from "./errors.js";
import { readBoolean, readChoice, readFields, type Fields } from "./input.js";
import type { LoginSet } from "./login-set.js";
import { changedRecord, newRecord, readLoginInput } from "./record.js";
import type { ImportOptions, ImportRow, LoginRecord } from "./types.js";
import { addRecord, holdersOfKey, overwriteRecord, replaceRecord } from "./write.js";

type OnConflict = Required<ImportOptions>["onConflict"];

export function readImportOptions(options: unknown = {}): Required<ImportOptions> {
  const { onConflict = "skip", dryRun = false } = readFields(options, "options", ["onConflict", "dryRun"]);
  return {
    onConflict: readChoice(onConflict, "onConflict", ["skip", "replace", "newer"]),
    dryRun: readBoolean(dryRun, "dryRun"),
  };
}

function importRow(set: LoginSet, fields: Fields, record: LoginRecord, onConflict: OnConflict, now: number): ImportRow {
  const holders = holdersOfKey(set, record);
  const same = holders.find(({ password }) => password === record.password);
  if (same) return { result: "unchanged", id: same.id };

  const existing = holders[0] ?? (fields.id == null ? undefined : set.byId(record.id));
  if (!existing) {
    // A chosen id has just been looked up.
    addRecord(set, record, { isIdChosen: false });
    return { result: "added", id: record.id };
  }

  // A row without a time of its own is never the newer one.
  const isNewer = fields.timePasswordChanged != null && record.timePasswordChanged > existing.timePasswordChanged;
  const wins = onConflict === "replace" || (onConflict === "newer" && isNewer);
  if (!wins || holders.length > 1) return { result: "conflict", id: existing.id };

  if (holders.length) overwriteRecord(set, existing, fields, now);
  else replaceRecord(set, existing, changedRecord(existing, { ...record }, now));
  return { result: "updated", id: existing.id };
}

/**
 * Imports rows into a set, each as if the earlier ones were stored. A bad row is reported, and the rest go on.
 * It throws only for what concerns them all, such as a full vault: the caller then discards the set's changes.
 */
export function importLogins(
  set: LoginSet,
  inputs: unknown,
  { onConflict, ownOrigin, now }: { onConflict: OnConflict; ownOrigin: string; now: number },
): ImportRow[] {
  if (!Array.isArray(inputs)) throw invalid("logins", "logins must be an array.");
  return inputs.map((input): ImportRow => {
    let fields: Fields;
    let record: LoginRecord;
    try {
      fields = readLoginInput(input);
      record = newRecord(fields, ownOrigin, now);
    } catch (error) {
      return { result: "invalid", error: toErrorData(error) };
    }
    return importRow(set, fields, record, onConflict, now);
  });
}
