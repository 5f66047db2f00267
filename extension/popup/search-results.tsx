import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { compareText } from "../shared/compare-text.js";
import { FailureNotice } from "../shared/notice.js";
import { filterEntries } from "../shared/search.js";
import { plural, t } from "../shared/text.js";
import { useEntries } from "../shared/use-entries.js";
import { LoginRows } from "./login-rows.js";

const MOST_ROWS = 20;

/** The matches among all logins. The whole vault is read only once this is rendered. */
export function SearchResults({ search, damaged }: { search: string; damaged: boolean }): VNode {
  const { entries, failure } = useEntries({ damaged });
  const sorted = useMemo(
    () => entries?.toSorted((a, b) => compareText(a.site, b.site) || compareText(a.username, b.username)),
    [entries],
  );
  const found = sorted ? filterEntries(sorted, search) : [];
  return (
    <>
      <FailureNotice failure={failure} />
      <p class="hint" role="status">
        {entries && plural("matchCount", entries.length, found.length.toLocaleString())}
      </p>
      {found.length > 0 && <LoginRows entries={found.slice(0, MOST_ROWS)} />}
      {found.length > MOST_ROWS && <p class="hint">{t("firstMatches", MOST_ROWS.toLocaleString())}</p>}
      {entries && !found.length && <p class="muted">{t("noMatchesText")}</p>}
    </>
  );
}
