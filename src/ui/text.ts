import { findApi } from "./browser.js";
import { ENGLISH_MESSAGES, type MessageName, type Messages } from "./messages.js";

const LOCALE_PREFIX = "logins_";

let givenMessages: Partial<Messages> = {};

export function useMessages(messages: Partial<Messages>): void {
  givenMessages = messages;
}

function fromLocales(name: MessageName, values: string[]): string | undefined {
  const api = findApi();
  if (!api?.runtime.getManifest?.().default_locale) return undefined;
  return api.i18n.getMessage(LOCALE_PREFIX + name, values) || undefined;
}

function fillIn(message: string, values: string[]): string {
  return message.replace(/\$(\d)/g, (_, position) => values[Number(position) - 1] ?? "");
}

/** A text: the one given to `defineLoginsElements`, or else the extension's own translation, or else English. */
export function t(name: MessageName, ...values: string[]): string {
  const given = givenMessages[name];
  if (given !== undefined) return fillIn(given, values);
  return fromLocales(name, values) ?? fillIn(ENGLISH_MESSAGES[name], values);
}

export function formatAmount(amount: number, unit: "minute" | "hour" | "kilobyte"): string {
  return amount.toLocaleString(t("language"), { style: "unit", unit, unitDisplay: "long", maximumFractionDigits: 1 });
}

export function formatMoment(time: number): string {
  return new Date(time).toLocaleString(t("language"), { dateStyle: "medium", timeStyle: "short" });
}
