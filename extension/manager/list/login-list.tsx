import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Avatar } from "../../shared/avatar.js";
import { Icon } from "../../shared/icon.js";
import { t } from "../../shared/text.js";
import { titleOf } from "../../shared/titles.js";
import { hasCommandKey } from "../use-shortcut.js";
import type { Arrangement } from "./use-arrangement.js";
import { ROW_REM, useRowsInView } from "./use-rows-in-view.js";
import type { Selection } from "./use-selection.js";

export type Pane = "list" | "detail";

export interface LoginListProps {
  arrangement: Arrangement;
  selection: Selection;
  /** The login that the detail pane shows, and that the arrow keys move from. */
  currentId?: string;
  /** Makes a login the current one, and puts the focus in `pane`. */
  onGoTo(id: string, pane: Pane): void;
  onRemove(ids: string[]): void;
}

/** Rows beyond each edge, for a scroll that runs ahead of the script. */
const SPARE_ROWS = 12;

/** How many rows a key moves by. */
function stepOf(key: string, rowsInView: number): number | undefined {
  const page = Math.max(1, rowsInView - 1);
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    End: Infinity,
    Home: -Infinity,
  };
  return steps[key];
}

/** A list box that holds only the rows in view, so that its cost does not grow with the vault. */
export function LoginList({ arrangement, selection, currentId, onGoTo, onRemove }: LoginListProps): VNode {
  const { shown, reuse, order, search } = arrangement;
  const element = useRef<HTMLDivElement>(null);
  const inView = useRowsInView(element);
  const current = useMemo(() => shown.findIndex(({ id }) => id === currentId), [shown, currentId]);

  function revealCurrent(): void {
    element.current?.querySelector(".current")?.scrollIntoView({ block: "nearest" });
  }

  useLayoutEffect(() => {
    element.current!.scrollTop = 0;
    inView.measure();
  }, [order, search]);
  // At narrow widths the current login can change while the list is hidden.
  useLayoutEffect(revealCurrent, [currentId, inView.count > 0]);

  function moveTo(index: number, { shiftKey }: KeyboardEvent | MouseEvent): void {
    if (shiftKey) selection.addRange(current < 0 ? index : current, index);
    onGoTo(shown[index]!.id, "list");
  }

  /** Says whether the key meant anything. */
  function obey(event: KeyboardEvent): boolean {
    const { key, repeat } = event;
    const step = stepOf(key, inView.count);
    const isPress = key === "Enter" || key === " ";
    if (step) moveTo(Math.max(0, Math.min(shown.length - 1, current + step)), event);
    else if (key === "a" && hasCommandKey(event)) selection.set(shown.map(({ id }) => id));
    else if (key === "Escape" && selection.isActive) selection.end();
    else if (!currentId || repeat) return false;
    else if (isPress && selection.isActive) selection.toggle(currentId);
    else if (isPress) onGoTo(currentId, "detail");
    else if (key === "Delete") onRemove(selection.isActive ? [...selection.ids] : [currentId]);
    else return false;
    return true;
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!obey(event)) return;
    event.preventDefault();
    revealCurrent();
  }

  function onClick(index: number, event: MouseEvent): void {
    const { id } = shown[index]!;
    if (event.shiftKey) return moveTo(index, event);
    const isSelecting = selection.isActive || hasCommandKey(event);
    if (isSelecting) selection.toggle(id);
    // With both panes in view, the focus stays here for the arrow keys.
    const staysHere = isSelecting || document.querySelector(".detail")?.checkVisibility();
    onGoTo(id, staysHere ? "list" : "detail");
  }

  function row(index: number): VNode {
    const entry = shown[index]!;
    const title = titleOf(entry);
    return (
      <div
        key={entry.id}
        id={`login-${index}`}
        class={index === current ? "current" : undefined}
        role="option"
        aria-selected={selection.isActive ? selection.ids.has(entry.id) : index === current}
        aria-posinset={index + 1}
        aria-setsize={shown.length}
        style={{ top: `${index * ROW_REM}rem`, height: `${ROW_REM}rem` }}
        onClick={(event) => onClick(index, event)}
      >
        {selection.isActive && (
          <span class="tick">
            <Icon name="check" />
          </span>
        )}
        <Avatar entry={entry} />
        <span class="lines">
          <bdi title={title}>{title}</bdi>
          <bdi>{entry.username || t("noUsername")}</bdi>
        </span>
        {reuse.has(entry.fingerprint) && <span class="badge warning">{t("reused")}</span>}
      </div>
    );
  }

  function indexesToRender(): number[] {
    // The current row is always there, as the active descendant must be.
    const indexes = new Set(current < 0 ? [] : [current]);
    const end = Math.min(shown.length, inView.first + inView.count + SPARE_ROWS);
    for (let index = Math.max(0, inView.first - SPARE_ROWS); index < end; index++) indexes.add(index);
    return [...indexes].sort((a, b) => a - b);
  }

  return (
    <div
      ref={element}
      role="listbox"
      tabIndex={0}
      aria-label={t("extensionName")}
      aria-multiselectable={selection.isActive}
      aria-activedescendant={current < 0 ? undefined : `login-${current}`}
      onScroll={inView.measure}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${shown.length * ROW_REM}rem` }}>{indexesToRender().map(row)}</div>
    </div>
  );
}
