import browser from "webextension-polyfill";
import type messages from "../_locales/en/messages.json";

export type MessageName = keyof typeof messages;
type Stem<Name> = Name extends `${infer Start}_other` ? Start : never;

export function t(name: MessageName, ...values: string[]): string {
  return browser.i18n.getMessage(name, values);
}

const pluralRules = new Intl.PluralRules(t("language"));
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const moments = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** The form of a message that fits a count, which becomes its `$1`. */
export function plural(stem: Stem<MessageName>, count: number, ...values: string[]): string {
  const all = [count.toLocaleString(), ...values];
  return t(`${stem}_${pluralRules.select(count)}` as MessageName, ...all) || t(`${stem}_other`, ...all);
}

/** "30 seconds", or "2 minutes". */
export function formatDuration(seconds: number): string {
  const [amount, unit] = seconds % 60 ? [seconds, "second"] : [seconds / 60, "minute"];
  return amount.toLocaleString(t("language"), { style: "unit", unit, unitDisplay: "long" });
}

/** Imported files use 0 and -1 for a time that they do not know. */
export function formatDate(time: number): string {
  return time > 0 ? dates.format(time) : t("unknownTime");
}

export function formatMoment(time: number): string {
  return time > 0 ? moments.format(time) : t("unknownTime");
}
