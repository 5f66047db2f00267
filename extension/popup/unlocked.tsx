import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { Placard } from "../shared/placard.js";
import { SearchBox } from "../shared/search-box.js";
import { t } from "../shared/text.js";
import { isWebOrigin } from "../shared/titles.js";
import { SearchResults } from "./search-results.js";
import { SiteLogins } from "./site-logins.js";

/** Null for a tab that is not a website, or whose address `activeTab` does not give. */
async function currentOrigin(): Promise<string | null> {
  const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
  return tab?.url && isWebOrigin(tab.url) ? new URL(tab.url).origin : null;
}

/** The current tab's logins or, while there is a search, its matches. */
export function Unlocked({ damaged }: { damaged: boolean }): VNode {
  const [origin, setOrigin] = useState<string | null>();
  const [search, setSearch] = useState("");
  const searchBox = useRef<HTMLInputElement>(null);
  const isSearching = search.trim() !== "";
  useEffect(() => void currentOrigin().then(setOrigin, () => setOrigin(null)), []);
  useLayoutEffect(() => searchBox.current?.focus(), []);

  return (
    <>
      <SearchBox label={t("searchAllLogins")} value={search} inputRef={searchBox} onInput={setSearch} />
      {isSearching && <SearchResults search={search} damaged={damaged} />}
      {/* Hidden and not removed, so that a search does not lose a login that is half typed. */}
      <div class="stack" hidden={isSearching}>
        {origin && <SiteLogins origin={origin} damaged={damaged} />}
        {origin === null && <Placard icon="key" title={t("noSiteTitle")} text={t("noSiteText")} />}
      </div>
    </>
  );
}
