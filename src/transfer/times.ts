const NUMBER = /^-?\d+([.,]\d+)?(e\+?\d+)?$/i;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)([.,]\d+)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?)?$/i;

/** Units are told apart by size, which is safe for any date from 1973 to 5138. */
function fromNumber(value: number, inMilliseconds: boolean): number | undefined {
  if (value <= 0) return undefined;
  if (value < 1e8) return inMilliseconds ? Math.round(value) : NaN;
  if (value < 1e11) return Math.round(value * 1000);
  if (value < 1e14) return Math.round(value);
  return value < 1e17 ? Math.round(value / 1000) : NaN;
}

function fromIso(text: string): number | undefined {
  const [, day, time = "00:00", fraction = "", hours = "+00", minutes = "00"] = ISO.exec(text) ?? [];
  // Some engines roll 30 February over into March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return NaN;
  const instant = Date.parse(`${day}T${time}${hours}:${minutes}`) + Math.round(Number(`0.${fraction.slice(1)}`) * 1000);
  return instant <= 0 ? undefined : instant;
}

/**
 * Reads seconds, milliseconds, microseconds or ISO 8601 (UTC if it names no zone) as epoch milliseconds.
 * Undefined means that no time is given. NaN means that it is unreadable or, like 01/02/2024, ambiguous.
 */
export function readTime(value: unknown, inMilliseconds = false): number | undefined {
  if (typeof value === "number") return fromNumber(value, inMilliseconds);
  if (typeof value !== "string") return value == null ? undefined : NaN;
  const text = value.trim();
  if (!text) return undefined;
  return NUMBER.test(text) ? fromNumber(Number(text.replace(",", ".")), inMilliseconds) : fromIso(text);
}
