import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Address } from "../shared/address.js";
import { Button } from "../shared/button.js";
import { compareText } from "../shared/compare-text.js";
import type { Entry } from "../shared/entries.js";
import { FailureNotice } from "../shared/notice.js";
import { t } from "../shared/text.js";
import { titleOf } from "../shared/titles.js";
import { useEntries } from "../shared/use-entries.js";
import { LoginRows } from "./login-rows.js";
import { QuickAdd } from "./quick-add.js";

function withOwnOriginFirst(entries: Entry[], origin: string): Entry[] {
  const sorted = entries.toSorted((a, b) => compareText(a.username, b.username));
  return [...sorted.filter((entry) => entry.origin === origin), ...sorted.filter((entry) => entry.origin !== origin)];
}

/** The logins of the tab's own origin, and after them those of the rest of its site. */
export function SiteLogins({ origin, damaged }: { origin: string; damaged: boolean }): VNode {
  const site = useMemo(() => ({ origin, schemeUpgrades: true, acceptDifferentSubdomains: true }), [origin]);
  const { entries, failure } = useEntries({ site, damaged });
  const [adding, setAdding] = useState(false);

  function stopAdding(): void {
    setAdding(false);
    setTimeout(() => document.getElementById("add")?.focus());
  }

  return (
    <>
      <h2 class="site">
        <Address text={titleOf({ origin, httpRealm: null })} />
      </h2>
      <FailureNotice failure={failure} />
      {adding && <QuickAdd origin={origin} onDone={stopAdding} />}
      {!adding && entries && (
        <>
          {entries.length ? (
            <LoginRows entries={withOwnOriginFirst(entries, origin)} />
          ) : (
            <p class="muted">{t("noSiteLogins")}</p>
          )}
          <Button id="add" icon="add" look={entries.length ? undefined : "primary"} onClick={() => setAdding(true)}>
            {t("addForSite")}
          </Button>
        </>
      )}
    </>
  );
}
