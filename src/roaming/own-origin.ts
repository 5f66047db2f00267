// An update can change the origin of the extension's own credentials, and devices are updated at different times.
// So those roam under an origin with no id, which no login can have, and each device puts its own origin in its place.
import type { Version } from "./version.js";

const ROAMED_ORIGIN = "addon:";

function withOrigin(version: Version, from: string, to: string): Version {
  if (!version.record || version.record.origin !== from) return version;
  return { ...version, record: { ...version.record, origin: to } };
}

export function toRoamed(version: Version, ownOrigin: string): Version {
  return withOrigin(version, ownOrigin, ROAMED_ORIGIN);
}

export function fromRoamed(version: Version, ownOrigin: string): Version {
  return withOrigin(version, ROAMED_ORIGIN, ownOrigin);
}
