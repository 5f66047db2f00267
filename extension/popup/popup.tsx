import type { VNode } from "preact";
import browser from "webextension-polyfill";
import { openManagerFor } from "../shared/arrival.js";
import { Button } from "../shared/button.js";
import { Gate } from "../shared/gate.js";
import { logins } from "../shared/logins.js";
import { FailureNotice } from "../shared/notice.js";
import { t } from "../shared/text.js";
import { useAction } from "../shared/use-action.js";
import { useStatus } from "../shared/use-status.js";
import { Unlocked } from "./unlocked.js";

function openManager(): void {
  void browser.runtime.openOptionsPage().then(() => window.close());
}

export function Popup(): VNode {
  const { status, readAgain } = useStatus();
  const locking = useAction();
  const isUnlocked = status?.state === "unlocked";

  function lock(): void {
    if (status?.protection === "device") void openManagerFor("lock");
    else locking.run(() => logins.lock());
  }

  return (
    <>
      <header>
        <img src="icons/icon.svg" alt="" />
        <h1>{t("extensionName")}</h1>
        {isUnlocked && <Button icon="lock" label={t("lock")} onClick={lock} />}
        <Button icon="open" label={t("openManager")} onClick={openManager} />
      </header>
      <main class="stack">
        <FailureNotice failure={locking.failure} />
        <Gate onOpen={readAgain}>{isUnlocked && <Unlocked damaged={status.damaged} />}</Gate>
      </main>
    </>
  );
}
