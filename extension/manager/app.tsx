import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { takeArrival } from "../shared/arrival.js";
import { Gate } from "../shared/gate.js";
import { logins } from "../shared/logins.js";
import { FailureNotice } from "../shared/notice.js";
import { t } from "../shared/text.js";
import { useAction } from "../shared/use-action.js";
import { useStatus } from "../shared/use-status.js";
import { Header, Tool } from "./header.js";
import { StatusBar } from "./status-bar.js";
import { Unlocked, type DialogName } from "./unlocked.js";

/** All that is known of logins lives under `Unlocked`, so a lock takes it off the screen and out of memory. */
export function App(): VNode {
  const { status, readAgain } = useStatus();
  const [dialog, setDialog] = useState<DialogName | undefined>(takeArrival);
  const locking = useAction();
  const isUnlocked = status?.state === "unlocked";
  // A dialog that was open does not return after a lock.
  useLayoutEffect(() => (isUnlocked ? () => setDialog(undefined) : undefined), [isUnlocked]);

  function lock(): void {
    if (status?.protection === "device") setDialog("lock");
    else locking.run(() => logins.lock());
  }

  return (
    <>
      <Header>
        {isUnlocked && (
          <>
            <Tool icon="import" label={t("import")} onClick={() => setDialog("import")} />
            <Tool icon="export" label={t("export")} onClick={() => setDialog("export")} />
            <Tool icon="shield" label={t("settings")} onClick={() => setDialog("settings")} />
            <Tool icon="lock" label={t("lock")} onClick={lock} />
          </>
        )}
      </Header>
      <main>
        <FailureNotice failure={locking.failure} />
        <Gate onOpen={readAgain}>
          {isUnlocked && <Unlocked status={status} dialog={dialog} onDialog={setDialog} />}
        </Gate>
      </main>
      {isUnlocked && <StatusBar status={status} onOpenSettings={() => setDialog("settings")} />}
    </>
  );
}
