import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../shared/button.js";
import { t } from "../shared/text.js";

interface DialogProps {
  title: string;
  wide?: boolean;
  /** While true, closing is refused: the work cannot be called off, and its outcome should be seen. */
  busy?: boolean;
  /** When this changes, the focus moves to the new content. */
  step?: string;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal dialog that is open for as long as it is rendered. */
export function Dialog({ title, wide, busy, step, onClose, children }: DialogProps): VNode {
  const id = useId();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current!;
    dialog.showModal();
    // Closing it, and not just removing it, returns the focus to where it was.
    return () => dialog.close();
  }, []);
  useLayoutEffect(() => {
    const dialog = element.current!;
    (dialog.querySelector<HTMLElement>("[autofocus]") ?? dialog.querySelector("h2"))?.focus();
  }, [step]);

  return (
    <dialog
      ref={element}
      class={wide ? "wide" : undefined}
      aria-labelledby={id}
      onCancel={(event) => {
        event.preventDefault();
        // A browser lets a page refuse Escape only once.
        if (!busy || !event.cancelable) onClose();
      }}
    >
      <div class="dialog-title">
        <h2 id={id} tabIndex={-1}>
          {title}
        </h2>
        <Button icon="close" label={t("close")} busy={busy} onClick={onClose} />
      </div>
      <div class="stack">{children}</div>
    </dialog>
  );
}
