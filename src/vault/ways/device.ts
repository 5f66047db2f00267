import type { Way } from "./way.js";

/** The key itself is in the header. Scripts cannot export it, but it is on the disk. */
export const device: Way = {
  canLock: false,
  opensByItself: true,
  isIn: (header) => !!header.deviceKey,
  wrap: async ({ key }, { mode }) => (mode === "device" ? { deviceKey: key } : undefined),
  unwrap: async (header) => ({ key: header.deviceKey! }),
};
