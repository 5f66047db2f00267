import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Avatar } from "../../shared/avatar.js";
import { titleOf, type Entry } from "../../shared/entries.js";
import { t } from "../../shared/text.js";

export interface LoginListProps {
  entries: Entry[];
  selectedId?: string;
  onSelect(id: string): void;
  onOpen(id: string, pane: "list" | "detail"): void;
  onRemove(id: string): void;
}

const ROW_REM = 3.5;
/** Rows beyond each edge, for a scroll that runs ahead of the script. */
const SPARE_ROWS = 12;

function rowPixels(): number {
  return ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** A list box that holds only the rows in view, so that its cost does not grow with the vault. */
export function LoginList(props: LoginListProps & { arrangement: string }): VNode {
  const { entries, selectedId, arrangement, onSelect, onOpen, onRemove } = props;
  const element = useRef<HTMLDivElement>(null);
  const [firstInView, setFirstInView] = useState(0);
  const [rowsInView, setRowsInView] = useState(1);
  const selected = useMemo(() => entries.findIndex(({ id }) => id === selectedId), [entries, selectedId]);

  function measure(): void {
    const { scrollTop, clientHeight } = element.current!;
    setFirstInView(Math.floor(scrollTop / rowPixels()));
    setRowsInView(Math.ceil(clientHeight / rowPixels()));
  }

  function revealSelected(): void {
    element.current?.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    element.current!.scrollTop = 0;
    measure();
  }, [arrangement]);
  // At narrow widths the selection can move while the list is hidden.
  useLayoutEffect(revealSelected, [selectedId, rowsInView > 0]);

  function onKeyDown(event: KeyboardEvent): void {
    const page = Math.max(1, rowsInView - 1);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    const move = moves[event.key];
    if (move) onSelect(entries[Math.max(0, Math.min(entries.length - 1, selected + move))]!.id);
    else if (selectedId && (event.key === "Enter" || event.key === " ")) onOpen(selectedId, "detail");
    else if (selectedId && event.key === "Delete" && !event.repeat) onRemove(selectedId);
    else return;
    event.preventDefault();
    revealSelected();
  }

  // The selected row is always there, as the active descendant must be.
  const indexes = new Set(selected < 0 ? [] : [selected]);
  const end = Math.min(entries.length, firstInView + rowsInView + SPARE_ROWS);
  for (let index = Math.max(0, firstInView - SPARE_ROWS); index < end; index++) indexes.add(index);

  function row(index: number): VNode {
    const entry = entries[index]!;
    return (
      <div
        key={entry.id}
        id={`login-${index}`}
        role="option"
        aria-selected={index === selected}
        aria-posinset={index + 1}
        aria-setsize={entries.length}
        style={{ top: `${index * ROW_REM}rem`, height: `${ROW_REM}rem` }}
        // With both panes in view, the focus stays here for the arrow keys.
        onClick={() => onOpen(entry.id, document.querySelector(".detail")?.checkVisibility() ? "list" : "detail")}
      >
        <Avatar origin={entry.origin} />
        <span class="lines">
          <bdi title={titleOf(entry)}>{titleOf(entry)}</bdi>
          <bdi>{entry.username || t("noUsername")}</bdi>
        </span>
        {entry.reusedBy && <span class="badge warning">{t("reused")}</span>}
      </div>
    );
  }

  return (
    <div
      ref={element}
      role="listbox"
      tabIndex={0}
      aria-label={t("extensionName")}
      aria-activedescendant={selected < 0 ? undefined : `login-${selected}`}
      onScroll={measure}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${entries.length * ROW_REM}rem` }}>{[...indexes].sort((a, b) => a - b).map(row)}</div>
    </div>
  );
}
