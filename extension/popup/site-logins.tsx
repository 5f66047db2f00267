import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { LoginQuery } from "webext-logins";
import { Avatar } from "../shared/avatar.js";
import { Button } from "../shared/button.js";
import { CopyButton } from "../shared/copy-button.js";
import { titleOf, type Entry } from "../shared/entries.js";
import { fetchPassword, recordUse } from "../shared/logins.js";
import { FailureNotice, Notice } from "../shared/notice.js";
import { t } from "../shared/text.js";
import { useEntries } from "../shared/use-entries.js";
import { QuickAdd } from "./quick-add.js";

function SiteLogin({ entry }: { entry: Entry }): VNode {
  const name = entry.username || t("noUsername");
  return (
    <li>
      <Avatar origin={entry.origin} />
      <span class="lines">
        <bdi>{name}</bdi>
        <bdi title={titleOf(entry)}>{titleOf(entry)}</bdi>
      </span>
      <div class="actions">
        {entry.username && (
          <CopyButton label={t("copyUsernameOf", name)} read={() => entry.username}>
            {t("username")}
          </CopyButton>
        )}
        <CopyButton
          label={t("copyPasswordOf", name)}
          read={() => fetchPassword(entry.id)}
          onCopied={() => recordUse(entry.id)}
        >
          {t("password")}
        </CopyButton>
      </div>
    </li>
  );
}

/** The logins of the tab's own origin, and after them those of the rest of its site. */
export function SiteLogins({ origin, damaged }: { origin: string; damaged: boolean }): VNode {
  const query = useMemo(
    (): LoginQuery => ({ origin, schemeUpgrades: true, acceptDifferentSubdomains: true, sortBy: "username" }),
    [origin],
  );
  const { entries, failure, refresh } = useEntries(query, damaged);
  const [adding, setAdding] = useState(false);

  async function stopAdding(): Promise<void> {
    await refresh();
    setAdding(false);
    setTimeout(() => document.getElementById("add")?.focus());
  }

  return (
    <>
      <h2 class="site">{titleOf({ origin, httpRealm: null })}</h2>
      <FailureNotice failure={failure} />
      {damaged && <Notice tone="warning">{t("damagedInPopup")}</Notice>}
      {adding && <QuickAdd origin={origin} onDone={stopAdding} />}
      {!adding && entries && (
        <>
          {entries.length ? (
            <ul class="site-logins">
              {entries
                .toSorted((a, b) => Number(b.origin === origin) - Number(a.origin === origin))
                .map((entry) => (
                  <SiteLogin key={entry.id} entry={entry} />
                ))}
            </ul>
          ) : (
            <p class="muted none">{t("noSiteLogins")}</p>
          )}
          <Button id="add" icon="add" look={entries.length ? undefined : "primary"} onClick={() => setAdding(true)}>
            {t("addForSite")}
          </Button>
        </>
      )}
    </>
  );
}
