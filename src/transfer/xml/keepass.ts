import type { Collector } from "../collector.js";
import { DROPPED, LEFT_OUT, type Entry } from "../entry.js";
import { encrypted, EXPORT_AGAIN, unsupported } from "../refusals.js";
import { splitStrayUrls } from "../sites.js";
import { childOf, childrenOf, visitXml, type XmlElement } from "./elements.js";

const NO_UUID = "AAAAAAAAAAAAAAAAAAAAAA==";
const SECONDS_FROM_YEAR_1_TO_1970 = 62_135_596_800;
const MAIN_KEYS = ["Title", "UserName", "Password", "Notes"];
const URL_KEY = /^(URL|KP2A_URL(_\d+)?)$/;
const TOTP_KEY = /^(otp$|TOTP |TimeOtp-|HmacOtp-)/;
const PASSKEY_KEY = /^KPEX_PASSKEY_/;
/** Read, or known to be harmless. `CustomData` has the settings of plug-ins. */
const KNOWN_ELEMENTS = (
  "String Binary History Times UUID IconID CustomIconUUID ForegroundColor BackgroundColor Tags AutoType " +
  "QualityCheck PreviousParentGroup CustomData"
).split(" ");

function textOf(element: XmlElement | undefined, name: string): string {
  return childOf(element, name)?.text ?? "";
}

function stringsOf(entry: XmlElement): Map<string, string> {
  const strings = new Map<string, string>();
  for (const string of childrenOf(entry, "String")) {
    const value = childOf(string, "Value");
    // A database's inner XML has this mark, where an export has ProtectInMemory.
    if (value?.attributes.Protected?.toLowerCase() === "true") throw encrypted("KeePass file");
    strings.set(textOf(string, "Key"), value?.text ?? "");
  }
  return strings;
}

/** ISO 8601, or from KDBX 4 on, the seconds since the year 1 as eight bytes in base64. */
function timeOf(entry: XmlElement, name: string): string | number {
  const text = textOf(childOf(entry, "Times"), name).trim();
  if (!/^[A-Za-z\d+/]{11}=$/.test(text)) return text;
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const seconds = new DataView(bytes.buffer).getBigInt64(0, true);
  return Number(seconds) - SECONDS_FROM_YEAR_1_TO_1970;
}

/** KeePass keeps every version of an entry, oldest first. Only some of them changed the password. */
function historyOf(entry: XmlElement): Entry["history"] {
  const versions = [...childrenOf(childOf(entry, "History"), "Entry"), entry];
  const passwords = versions.map((version) => stringsOf(version).get("Password"));
  return versions.flatMap((version, index) => {
    const before = passwords[index - 1];
    if (!before || before === passwords[index]) return [];
    return { password: before, replacedAt: timeOf(version, "LastModificationTime") };
  });
}

function toEntry(element: XmlElement): Entry {
  const strings = stringsOf(element);
  const named = [...strings].map(([name, value]) => ({ name, value }));
  const valuesOf = (key: RegExp): string[] => named.filter(({ name }) => key.test(name)).map(({ value }) => value);
  const isCustom = (name: string): boolean =>
    !MAIN_KEYS.includes(name) && ![URL_KEY, TOTP_KEY, PASSKEY_KEY].some((key) => key.test(name));
  const unknown = element.children.filter(({ name }) => !KNOWN_ELEMENTS.includes(name));
  return {
    title: strings.get("Title"),
    urls: valuesOf(URL_KEY).flatMap(splitStrayUrls),
    username: strings.get("UserName"),
    password: strings.get("Password"),
    timeCreated: timeOf(element, "CreationTime"),
    history: historyOf(element),
    custom: named.filter(({ name }) => isCustom(name)),
    unread: unknown.map(({ name, text, children }) => ({ name, value: children.length || text })),
    dropped: {
      notes: strings.get("Notes"),
      totp: valuesOf(TOTP_KEY),
      passkeys: valuesOf(PASSKEY_KEY),
      attachments: childrenOf(element, "Binary").length,
    },
  };
}

/** Reads the XML export of KeePass 2 or KeePassXC into `collector`, and gives the format's name. */
export function readKeePassXml(text: string, collector: Collector): string {
  const notKeePass = unsupported(
    `This is an XML or HTML file, but not the XML of KeePass 2 or KeePassXC. ${EXPORT_AGAIN}`,
  );
  if (!text.includes("<KeePassFile")) throw notKeePass;
  let recycleBin = NO_UUID;
  let row = 0;
  // A group's UUID comes before its entries.
  const isRecycleBin = (group: XmlElement): boolean =>
    recycleBin !== NO_UUID && textOf(group, "UUID").trim() === recycleBin;

  function take(element: XmlElement, ancestors: XmlElement[]): boolean {
    const { name } = element;
    if (name === "RecycleBinUUID") recycleBin = element.text.trim() || NO_UUID;
    if (name === "Group" && textOf(element, "Notes").trim()) collector.warn(DROPPED.notes);
    if (name !== "Entry" || ancestors.at(-1)?.name === "History") return name === "Group" || name === "DeletedObject";
    const entry = toEntry(element);
    if (ancestors.some(isRecycleBin)) entry.leftOut = LEFT_OUT.trashed;
    collector.add(++row, entry);
    return true;
  }

  function start(name: string): void {
    if (name !== "KeePassFile") throw notKeePass;
  }

  visitXml(text.trimStart(), { start, take });
  return "keepass-xml";
}
