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
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
