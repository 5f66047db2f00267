import { useEffect, useState } from "preact/hooks";
import type { Status } from "webext-logins";
import type { Failure } from "./failure.js";
import { logins } from "./logins.js";

/** The vault's status, kept current. Neither member is set until the background has answered. */
export function useStatus(): { status?: Status; failure?: Failure } {
  const [state, setState] = useState<{ status?: Status; failure?: Failure }>({});
  useEffect(() => {
    const show = (status: Status): void => setState({ status });
    logins.onStatusChanged.addListener(show);
    logins.getStatus().then(show, (failure: Failure) => setState({ failure }));
    return () => logins.onStatusChanged.removeListener(show);
  }, []);
  return state;
}
