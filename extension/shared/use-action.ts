import { useRef, useState } from "preact/hooks";
import type { Failure } from "./failure.js";

export interface Action {
  busy: boolean;
  failure?: Failure;
  /** Starts the work at once, within the user's gesture, unless earlier work is still running. */
  run(work: () => Promise<unknown>): void;
  setFailure(failure?: Failure): void;
}

/** The state of something that the user asked for and that may fail. */
export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<Failure>();
  const running = useRef(false);

  function run(work: () => Promise<unknown>): void {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    setFailure(undefined);
    work()
      .catch(setFailure)
      .finally(() => {
        running.current = false;
        setBusy(false);
      });
  }

  return { busy, failure, run, setFailure };
}
