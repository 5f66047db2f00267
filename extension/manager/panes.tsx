import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button } from "../shared/button.js";
import type { Entry } from "../shared/entries.js";
import { Placard } from "../shared/placard.js";
import { plural, t } from "../shared/text.js";
import { LoginDetail } from "./detail/login-detail.js";
import { LoginEditor } from "./detail/login-editor.js";
import { useLeaveGuard } from "./detail/use-leave-guard.js";
import type { Pane } from "./list/login-list.js";
import { Sidebar } from "./list/sidebar.js";
import { useArrangement } from "./list/use-arrangement.js";
import { useSelection, type Selection } from "./list/use-selection.js";
import { RemoveDialog } from "./removal/remove-dialog.js";
import { UndoBar } from "./removal/undo-bar.js";
import { useRemovals } from "./removal/use-removals.js";
import { Welcome } from "./welcome.js";

interface PanesProps {
  entries: Entry[];
  damaged: boolean;
  /** Each new array of ids becomes the selection. */
  toSelect?: string[];
  onOpen(dialog: "import" | "settings"): void;
}

/** What takes the focus in each pane: the first of these that is there. */
const FOCUS_TARGETS: Record<Pane, string[]> = {
  list: ["[role=listbox]", "[type=search]", ".detail .primary"],
  detail: [".detail [autofocus]", ".detail h2", ".detail .primary"],
};

function focusPane(root: HTMLElement, pane: Pane): void {
  const targets = FOCUS_TARGETS[pane].map((selector) => root.querySelector<HTMLElement>(selector));
  targets.find(Boolean)?.focus();
}

/** The entry that takes the place of the first removed one. */
function successorOf(removedIds: string[], entries: Entry[]): Entry | undefined {
  const removed = new Set(removedIds);
  const index = entries.findIndex(({ id }) => removed.has(id));
  const rest = entries.filter(({ id }) => !removed.has(id));
  return rest[index] ?? rest.at(-1);
}

/** The list beside the detail pane, and which login they show. */
export function Panes({ entries, damaged, toSelect, onOpen }: PanesProps): VNode {
  const arrangement = useArrangement(entries);
  const { shown, search, setSearch } = arrangement;
  const selection = useSelection(shown);
  const [currentId, setCurrentId] = useState<string>();
  const [editing, setEditing] = useState<{ entry?: Entry; key: number }>();
  // Where the focus goes after the next render. At narrow widths this is also the one pane that shows.
  const [focus, setFocus] = useState<{ pane: Pane; id?: string }>();
  const [toConfirm, setToConfirm] = useState<string[]>();
  const root = useRef<HTMLDivElement>(null);
  const guard = useLeaveGuard();
  const current = useMemo(() => shown.find(({ id }) => id === currentId) ?? shown[0], [shown, currentId]);
  const isEmpty = !entries.length && !damaged;

  useLayoutEffect(() => {
    // Holds on to a login that is current only for being first, so that another's arrival does not replace it.
    if (!search && !currentId) setCurrentId(current?.id);
  }, [current, currentId, search]);
  useLayoutEffect(() => {
    if (!focus) return;
    const isHiddenBySearch = search && focus.id && focus.id !== current?.id;
    if (!isHiddenBySearch) return focusPane(root.current!, focus.pane);
    setSearch("");
    setFocus({ pane: focus.pane });
  }, [focus]);
  useLayoutEffect(() => {
    if (!toSelect) return;
    guard.leave(() => {
      setSearch("");
      selection.set(toSelect);
      show(toSelect[0], "list");
    });
  }, [toSelect]);

  function show(id: string | undefined, pane: Pane): void {
    setEditing(undefined);
    setCurrentId(id);
    setFocus({ pane, id });
  }

  function edit(entry?: Entry): void {
    selection.end();
    if (entry) setCurrentId(entry.id);
    setEditing({ entry, key: (editing?.key ?? 0) + 1 });
    setFocus({ pane: "detail" });
  }

  const removals = useRemovals({
    onRemoved(ids) {
      selection.end();
      if (!guard.isDirty()) show(successorOf(ids, shown)?.id, "list");
    },
    onRestored(id) {
      if (!guard.isDirty()) show(id, "list");
    },
  });

  function remove(ids: string[]): void {
    setEditing(undefined);
    if (ids.length > 1) setToConfirm(ids);
    else if (ids.length) removals.remove(ids);
  }

  function confirmRemoval(ids: string[]): void {
    setToConfirm(undefined);
    removals.remove(ids);
  }

  const add = (): void => guard.leave(() => edit());
  const goTo = (id: string, pane: Pane = "detail"): void => guard.leave(() => show(id, pane));
  const backToList = (): void => show(current?.id, "list");
  const cancelEdit = (): void => show(current?.id, editing?.entry ? "detail" : "list");

  function onEscape(event: KeyboardEvent): void {
    if (event.key !== "Escape" || event.isComposing) return;
    // Otherwise the same key press would close the dialog that it opens.
    event.preventDefault();
    guard.leave(editing ? cancelEdit : backToList);
  }

  function detail(): VNode {
    if (editing) {
      return (
        <LoginEditor
          key={editing.key}
          original={editing.entry}
          current={editing.entry && entries.find(({ id }) => id === editing.entry?.id)}
          onDirtyChange={guard.setDirty}
          onSaved={(id) => show(id, "detail")}
          onCancel={cancelEdit}
          onGoTo={goTo}
        />
      );
    }
    if (isEmpty) return <Welcome onAdd={add} onOpen={onOpen} />;
    if (selection.isActive) return <SelectionPlacard selection={selection} />;
    if (current) {
      return (
        <LoginDetail
          key={current.id}
          entry={current}
          reusedBy={arrangement.reuse.get(current.fingerprint)}
          onEdit={() => edit(current)}
          onRemove={() => remove([current.id])}
          onGoTo={goTo}
        />
      );
    }
    if (!entries.length) return <Placard icon="warning" title={t("nothingReadable")} />;
    return <Placard icon="search" title={t("noMatchesTitle")} text={t("noMatchesText")} />;
  }

  function narrowPane(): Pane {
    if (isEmpty || editing) return "detail";
    return current && focus && !selection.isActive ? focus.pane : "list";
  }

  return (
    <div ref={root} class="panes" data-pane={narrowPane()}>
      {!isEmpty && (
        <Sidebar
          arrangement={arrangement}
          selection={selection}
          currentId={editing ? editing.entry?.id : current?.id}
          onAdd={add}
          onGoTo={goTo}
          onRemove={(ids) => guard.leave(() => remove(ids))}
        />
      )}
      <section class="detail" aria-label={t("details")} onKeyDown={onEscape}>
        {!isEmpty && !editing && (
          <div class="back">
            <Button look="quiet" icon="back" onClick={backToList}>
              {t("allLogins")}
            </Button>
          </div>
        )}
        {detail()}
      </section>
      <UndoBar removals={removals} />
      {toConfirm && (
        <RemoveDialog
          count={toConfirm.length}
          onConfirm={() => confirmRemoval(toConfirm)}
          onClose={() => setToConfirm(undefined)}
        />
      )}
      {guard.dialog}
    </div>
  );
}

function SelectionPlacard({ selection }: { selection: Selection }): VNode {
  return <Placard icon="check" title={plural("selectedCount", selection.ids.size)} text={t("selectionText")} />;
}
