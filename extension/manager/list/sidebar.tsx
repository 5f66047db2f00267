import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../../shared/button.js";
import { SearchBox } from "../../shared/search-box.js";
import { plural, t } from "../../shared/text.js";
import { hasCommandKey, isTyping, useShortcut } from "../use-shortcut.js";
import { LoginList, type LoginListProps } from "./login-list.js";
import { ORDERS, type Order } from "./order.js";

function countText({ arrangement: { shown, total, search }, selection }: LoginListProps): string {
  if (selection.isActive) return plural("selectedCount", selection.ids.size);
  if (search.trim()) return plural("matchCount", total, shown.length.toLocaleString());
  return plural("loginCount", total);
}

/** The count, and beside it the tools for sorting or for the selection. */
function CountRow(list: LoginListProps): VNode {
  const { arrangement, selection, onRemove } = list;
  const { shown, order, setOrder } = arrangement;
  const { isActive, ids } = selection;
  const isAll = ids.size > 0 && ids.size === shown.length;
  return (
    <div class="count-row">
      {isActive && (
        <input
          type="checkbox"
          aria-label={t("selectAll")}
          title={t("selectAll")}
          checked={isAll}
          indeterminate={ids.size > 0 && !isAll}
          onChange={() => selection.set(isAll ? [] : shown.map(({ id }) => id))}
        />
      )}
      <p role="status">{countText(list)}</p>
      {isActive ? (
        <Button key="remove" look="quiet" icon="remove" busy={!ids.size} onClick={() => onRemove([...ids])}>
          {t("remove")}
        </Button>
      ) : (
        <select
          aria-label={t("sortBy")}
          value={order}
          onChange={(event) => setOrder(event.currentTarget.value as Order)}
        >
          {ORDERS.map((value) => (
            <option key={value} value={value}>
              {t(`order_${value}`)}
            </option>
          ))}
        </select>
      )}
      <Button key="toggle" look="quiet" onClick={isActive ? selection.end : () => selection.set([])}>
        {t(isActive ? "done" : "select")}
      </Button>
    </div>
  );
}

function isFindKey(event: KeyboardEvent): boolean {
  if (hasCommandKey(event)) return event.key === "f";
  return event.key === "/" && !isTyping(event);
}

export function Sidebar({ onAdd, ...list }: LoginListProps & { onAdd(): void }): VNode {
  const { shown, total, search, setSearch } = list.arrangement;
  const searchBox = useRef<HTMLInputElement>(null);

  useLayoutEffect(() => {
    if (document.activeElement === document.body) searchBox.current?.focus();
  }, []);

  // The browser's own Find would see only the rows in view.
  useShortcut((event) => {
    if (!isFindKey(event)) return false;
    searchBox.current?.focus();
    searchBox.current?.select();
    return true;
  });

  function onKeyDown(event: KeyboardEvent): void {
    const id = list.currentId ?? shown[0]?.id;
    if (event.isComposing) return;
    if (event.key === "Escape") setSearch("");
    else if (event.key === "ArrowDown" && id) list.onGoTo(id, "list");
    else if (event.key === "Enter" && id) list.onGoTo(id, list.selection.isActive ? "list" : "detail");
    else return;
    event.preventDefault();
  }

  return (
    <section class="sidebar" aria-label={t("allLogins")}>
      <div class="search-row">
        <SearchBox
          label={t("searchLogins")}
          value={search}
          inputRef={searchBox}
          onInput={setSearch}
          onKeyDown={onKeyDown}
        />
        <Button look="primary" icon="add" label={t("addLogin")} onClick={onAdd}>
          {t("add")}
        </Button>
      </div>
      <CountRow {...list} />
      {shown.length > 0 && <LoginList {...list} />}
      {!shown.length && total > 0 && <p class="no-matches muted">{t("noMatchesText")}</p>}
    </section>
  );
}
