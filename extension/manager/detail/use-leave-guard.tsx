import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "../../shared/button.js";
import { t } from "../../shared/text.js";
import { Dialog } from "../dialog.js";

interface LeaveGuard {
  isDirty(): boolean;
  setDirty(dirty: boolean): void;
  /** Does `go` at once or, if that would lose an edit, when the user has agreed. */
  leave(go: () => void): void;
  dialog?: VNode;
}

export function useLeaveGuard(): LeaveGuard {
  const dirty = useRef(false);
  const [waiting, setWaiting] = useState<{ go(): void }>();
  const stay = (): void => setWaiting(undefined);

  useEffect(() => {
    const warn = (event: BeforeUnloadEvent): void => void (dirty.current && event.preventDefault());
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, []);

  function discard(): void {
    setWaiting(undefined);
    waiting?.go();
  }

  return {
    isDirty: () => dirty.current,
    setDirty: (value) => void (dirty.current = value),
    leave: (go) => (dirty.current ? setWaiting({ go }) : go()),
    dialog: waiting && (
      <Dialog title={t("discardTitle")} onClose={stay}>
        <p>{t("discardText")}</p>
        <div class="actions end">
          <Button autofocus onClick={stay}>
            {t("keepEditing")}
          </Button>
          <Button look="danger" onClick={discard}>
            {t("discard")}
          </Button>
        </div>
      </Dialog>
    ),
  };
}
