import type { ComponentChildren, VNode } from "preact";

interface FormProps {
  class?: string;
  label?: string;
  onSubmit(): void;
  children: ComponentChildren;
}

/** A form that Enter submits, and that never navigates. */
export function Form({ label, onSubmit, children, class: look = "" }: FormProps): VNode {
  return (
    <form
      class={`stack ${look}`}
      aria-label={label}
      onSubmit={(event) => {
        event.preventDefault();
        // An error that stays as it was would not bring the focus a second time.
        event.currentTarget.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
