import { LoginsError } from "../logins/errors.js";
import { DROPPED } from "./entry.js";
import { encrypted, EXPORT_AGAIN, refuseOversize, SPREADSHEET, unsupported } from "./refusals.js";
import type { ByteSource } from "./types.js";
import { listZip, type ZipEntry } from "./zip.js";

/** What 1Password, Proton Pass, Bitwarden, Dashlane and Safari call the file of logins in their archives. */
const USUAL_NAME = /(^|\/)(export\.data|data\.json|data\.1pif|credentials\.csv|passwords\.csv)$/i;
const MAY_HOLD_LOGINS = /\.(csv|tsv|json|data|xml|1pif)$/i;
const ATTACHMENT = /(^|\/)(files|attachments)\//;
/** Folders, and what macOS and 1Password add of their own. */
const HARMLESS = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store|export\.attributes)$/;
const OFFICE_DOCUMENT = /^(\[Content_Types\]\.xml|mimetype|Index\/Document\.iwa)$/;
const MAX_FILES_TRIED = 20;
const NAMES_SHOWN = 10;

function warningsOfUnread(read: ZipEntry, entries: ZipEntry[]): string[] {
  const unread = entries.filter((entry) => entry !== read).map(({ name }) => name);
  const others = unread.filter((name) => !ATTACHMENT.test(name)).map((name) => name.slice(0, 100));
  const warnings: string[] = [];
  if (others.length < unread.length)
    warnings.push(`${DROPPED.attachments}: the archive has ${unread.length - others.length}.`);
  if (others.length) {
    const names = others.slice(0, NAMES_SHOWN).join(", ") + (others.length > NAMES_SHOWN ? " and more" : "");
    warnings.push(`Only ${read.name.slice(0, 100)} is read from the archive, not ${names}.`);
  }
  return warnings;
}

/** Gives the likeliest files of a zip archive to `read`, until one is not `unsupported`. Only those are unpacked. */
export function readArchive<Result>(
  source: ByteSource,
  read: (bytes: Uint8Array) => Result,
): { result: Result; warnings: string[] } {
  const entries = listZip(source).filter(({ name }) => !HARMLESS.test(name));
  if (entries.some(({ name }) => OFFICE_DOCUMENT.test(name))) throw unsupported(SPREADSHEET);
  if (entries.some(({ name }) => /(^|\/)data\.pgp$/.test(name))) throw encrypted("Proton Pass export");

  const files = entries.filter(({ name }) => MAY_HOLD_LOGINS.test(name) && !ATTACHMENT.test(name));
  const usualFirst = [
    ...files.filter(({ name }) => USUAL_NAME.test(name)),
    ...files.filter(({ name }) => !USUAL_NAME.test(name)),
  ];
  let unpacked = 0;
  let refusal: LoginsError | undefined;
  for (const file of usualFirst.slice(0, MAX_FILES_TRIED)) {
    unpacked += file.size;
    refuseOversize(unpacked, "Unpacked, the file");
    try {
      return { result: read(file.unpack()), warnings: warningsOfUnread(file, entries) };
    } catch (error) {
      if (!(error instanceof LoginsError) || error.code !== "unsupported") throw error;
      refusal ??= error;
    }
  }
  throw refusal ?? unsupported(`This zip archive holds no CSV or JSON file. ${EXPORT_AGAIN}`);
}
