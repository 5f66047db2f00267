import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { openManagerFor } from "../shared/arrival.js";
import { Button } from "../shared/button.js";
import { isWebOrigin } from "../shared/entries.js";
import { logins } from "../shared/logins.js";
import { FailureNotice } from "../shared/notice.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";
import { Unlock } from "../shared/unlock.js";
import { useAction } from "../shared/use-action.js";
import { useStatus } from "../shared/use-status.js";
import { SiteLogins } from "./site-logins.js";

/** Null for a tab that is not a website, or whose address `activeTab` does not give. */
async function currentOrigin(): Promise<string | null> {
  const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
  return tab?.url && isWebOrigin(tab.url) ? new URL(tab.url).origin : null;
}

function openManager(): void {
  void browser.runtime.openOptionsPage().then(() => window.close());
}

export function Popup(): VNode {
  const { status, failure } = useStatus();
  const [origin, setOrigin] = useState<string | null>();
  const locking = useAction();
  useEffect(() => void currentOrigin().then(setOrigin, () => setOrigin(null)), []);
  const unlocked = status?.state === "unlocked";

  function lock(): void {
    if (status?.protection === "device") void openManagerFor("lock");
    else locking.run(() => logins.lock());
  }

  return (
    <>
      <header>
        <img src="icons/icon.svg" alt="" />
        <h1>{t("extensionName")}</h1>
        {unlocked && <Button icon="lock" label={t("lock")} onClick={lock} />}
        <Button icon="open" label={t("openManager")} onClick={openManager} />
      </header>
      <main class="stack">
        <FailureNotice failure={failure ?? locking.failure} />
        {status?.damaged && !unlocked && (
          <Placard icon="warning" title={t("unreadableTitle")}>
            <Button onClick={openManager}>{t("openManager")}</Button>
          </Placard>
        )}
        {status && !status.damaged && !unlocked && (
          <Unlock status={status} onRecovered={() => void openManagerFor("key-missing")}>
            <Button look="link" onClick={openManager}>
              {t("cannotUnlock")}
            </Button>
          </Unlock>
        )}
        {unlocked && origin && <SiteLogins origin={origin} damaged={status.damaged} />}
        {unlocked && origin === null && (
          <Placard icon="key" title={t("noSiteTitle")} text={t("noSiteText")}>
            <Button onClick={openManager}>{t("seeAllLogins")}</Button>
          </Placard>
        )}
      </main>
    </>
  );
}
