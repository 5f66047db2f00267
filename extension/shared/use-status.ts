import { useEffect, useState } from "preact/hooks";
import type { Status } from "webext-logins";
import { logins } from "./logins.js";

/** The vault's status, kept current. Undefined until the background has answered. */
export function useStatus(): { status?: Status; readAgain(): void } {
  const [status, setStatus] = useState<Status>();

  function readAgain(): void {
    // The gate tells the user why the status cannot be read.
    logins.getStatus().then(setStatus, () => setStatus(undefined));
  }

  useEffect(() => {
    logins.onStatusChanged.addListener(setStatus);
    logins.onMissed.addListener(readAgain);
    readAgain();
    return () => {
      logins.onStatusChanged.removeListener(setStatus);
      logins.onMissed.removeListener(readAgain);
    };
  }, []);
  return { status, readAgain };
}
