import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../../shared/button.js";
import { Icon } from "../../shared/icon.js";
import { plural, t } from "../../shared/text.js";
import { isTyping, useShortcut } from "../use-shortcut.js";
import { ORDERS, type Order } from "./arrange.js";
import { LoginList, type LoginListProps } from "./login-list.js";

interface SidebarProps extends LoginListProps {
  total: number;
  search: string;
  order: Order;
  onSearch(search: string): void;
  onOrder(order: Order): void;
  onAdd(): void;
}

export function Sidebar({ total, search, order, onSearch, onOrder, onAdd, ...list }: SidebarProps): VNode {
  const searchBox = useRef<HTMLInputElement>(null);
  const found = list.entries.length;

  useLayoutEffect(() => {
    if (document.activeElement === document.body) searchBox.current?.focus();
  }, []);

  // The browser's own Find would see only the rows in view.
  useShortcut((event) => {
    if (event.ctrlKey || event.metaKey ? event.key !== "f" : event.key !== "/" || isTyping(event)) return false;
    searchBox.current?.focus();
    searchBox.current?.select();
    return true;
  });

  function onKeyDown(event: KeyboardEvent): void {
    const id = list.selectedId ?? list.entries[0]?.id;
    if (event.isComposing) return;
    if (event.key === "Escape") onSearch("");
    else if (event.key === "ArrowDown" && id) list.onSelect(id);
    else if (event.key === "Enter" && id) list.onOpen(id, "detail");
    else return;
    event.preventDefault();
  }

  return (
    <section class="sidebar" aria-label={t("allLogins")}>
      <div class="search-row">
        <div class="frame" role="search">
          <Icon name="search" />
          <input
            ref={searchBox}
            type="search"
            aria-label={t("searchLogins")}
            placeholder={t("searchLogins")}
            autocomplete="off"
            spellcheck={false}
            value={search}
            onInput={(event) => onSearch(event.currentTarget.value)}
            onKeyDown={onKeyDown}
          />
        </div>
        <Button look="primary" icon="add" label={t("addLogin")} onClick={onAdd}>
          {t("add")}
        </Button>
      </div>
      <div class="count-row">
        <p role="status">
          {search.trim() ? plural("matchCount", total, found.toLocaleString()) : plural("loginCount", total)}
        </p>
        <select
          aria-label={t("sortBy")}
          value={order}
          onChange={(event) => onOrder(event.currentTarget.value as Order)}
        >
          {ORDERS.map((value) => (
            <option key={value} value={value}>
              {t(`order_${value}`)}
            </option>
          ))}
        </select>
      </div>
      {found > 0 && <LoginList {...list} arrangement={`${order} ${search}`} />}
      {!found && total > 0 && <p class="no-matches muted">{t("noMatchesText")}</p>}
    </section>
  );
}
