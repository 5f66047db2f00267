import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button } from "../shared/button.js";
import type { Entry } from "../shared/entries.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";
import { LoginDetail } from "./detail/login-detail.js";
import { LoginEditor } from "./detail/login-editor.js";
import { useLeaveGuard } from "./detail/use-leave-guard.js";
import { filterEntries, sortEntries, type Order } from "./list/arrange.js";
import { Sidebar } from "./list/sidebar.js";
import { UndoBar, useRemovals } from "./removals.js";
import { Welcome } from "./welcome.js";

interface PanesProps {
  entries: Entry[];
  damaged: boolean;
  refresh(): Promise<void>;
  onOpen(dialog: "import" | "keyring"): void;
}

/** Where the focus goes after the next render. At narrow widths this is also the one pane that shows. */
interface Attention {
  pane: "list" | "detail";
}

/** The list beside the detail pane, and which login they show. */
export function Panes({ entries, damaged, refresh, onOpen }: PanesProps): VNode {
  const [search, setSearch] = useState("");
  const [order, setOrder] = useState<Order>("site");
  const [selectedId, setSelectedId] = useState<string>();
  const [editing, setEditing] = useState<{ entry?: Entry; key: number }>();
  const [attention, setAttention] = useState<Attention>();
  const root = useRef<HTMLDivElement>(null);
  const guard = useLeaveGuard();

  const sorted = useMemo(() => sortEntries(entries, order), [entries, order]);
  const shown = useMemo(() => filterEntries(sorted, search), [sorted, search]);
  const selected = useMemo(() => shown.find(({ id }) => id === selectedId) ?? shown[0], [shown, selectedId]);

  useLayoutEffect(() => {
    // Holds on to a login that was selected only for being first, so that another's arrival does not replace it.
    if (!search && !selectedId) setSelectedId(selected?.id);
  }, [selected, selectedId, search]);
  useLayoutEffect(() => {
    if (!attention) return;
    const wanted =
      attention.pane === "list" ? ["[role=listbox]", "[type=search]"] : [".detail [autofocus]", ".detail h2"];
    for (const selector of [...wanted, ".detail .primary"]) {
      const target = root.current?.querySelector<HTMLElement>(selector);
      if (target) return target.focus();
    }
  }, [attention]);

  function show(id: string | undefined, pane: Attention["pane"]): void {
    if (id && !shown.some((entry) => entry.id === id)) setSearch("");
    setEditing(undefined);
    setSelectedId(id);
    setAttention({ pane });
  }

  function edit(entry?: Entry): void {
    if (entry) setSelectedId(entry.id);
    setEditing({ entry, key: (editing?.key ?? 0) + 1 });
    setAttention({ pane: "detail" });
  }

  const removals = useRemovals({
    async onRemoved(id) {
      const index = shown.findIndex((entry) => entry.id === id);
      await refresh();
      show((shown[index + 1] ?? shown[index - 1])?.id, "list");
    },
    async onRestored(id) {
      await refresh();
      if (!guard.isDirty()) show(id, "list");
    },
  });

  const add = (): void => guard.leave(() => edit());
  const goTo = (id: string): void => guard.leave(() => show(id, "detail"));
  const cancel = (): void => show(selected?.id, editing?.entry ? "detail" : "list");
  const empty = !entries.length && !damaged;

  function onEscape(event: KeyboardEvent): void {
    if (event.key !== "Escape" || event.isComposing) return;
    // Otherwise the same key press would close the dialog that it opens.
    event.preventDefault();
    guard.leave(editing ? cancel : () => show(selected?.id, "list"));
  }

  function detail(): VNode {
    if (editing) {
      return (
        <LoginEditor
          key={editing.key}
          original={editing.entry}
          current={editing.entry && entries.find(({ id }) => id === editing.entry?.id)}
          onDirtyChange={guard.setDirty}
          onSaved={(id) => refresh().then(() => show(id, "detail"))}
          onCancel={cancel}
          onGoTo={goTo}
        />
      );
    }
    if (selected) {
      return (
        <LoginDetail
          key={selected.id}
          entry={selected}
          onEdit={() => edit(selected)}
          onRemove={() => removals.remove(selected.id)}
          onGoTo={goTo}
        />
      );
    }
    if (empty) return <Welcome onAdd={add} onOpen={onOpen} />;
    if (!entries.length) return <Placard icon="warning" title={t("nothingReadable")} />;
    return <Placard icon="search" title={t("noMatchesTitle")} text={t("noMatchesText")} />;
  }

  return (
    <div ref={root} class="panes" data-pane={empty || editing ? "detail" : (selected && attention?.pane) || "list"}>
      {!empty && (
        <Sidebar
          entries={shown}
          total={entries.length}
          selectedId={editing ? editing.entry?.id : selected?.id}
          search={search}
          order={order}
          onSearch={setSearch}
          onOrder={setOrder}
          onAdd={add}
          onSelect={(id) => guard.leave(() => show(id, "list"))}
          onOpen={(id, pane) => guard.leave(() => show(id, pane))}
          onRemove={(id) => guard.leave(() => removals.remove(id))}
        />
      )}
      <section class="detail" aria-label={t("details")} onKeyDown={onEscape}>
        {!empty && !editing && (
          <div class="back">
            <Button look="quiet" icon="back" onClick={() => show(selected?.id, "list")}>
              {t("allLogins")}
            </Button>
          </div>
        )}
        {detail()}
      </section>
      <UndoBar removals={removals} />
      {guard.dialog}
    </div>
  );
}
