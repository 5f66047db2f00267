import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "./icon.js";

export interface FieldProps {
  label: string;
  name: string;
  value: string;
  onInput(value: string): void;
  type?: "text" | "password";
  class?: string;
  placeholder?: string;
  hint?: string;
  error?: ComponentChildren;
  autofocus?: boolean;
  /** Buttons inside the field's frame. */
  children?: ComponentChildren;
}

/** A labelled text input. An error appears under it, and brings the focus. */
export function Field({ label, hint, error, type = "text", onInput, children, ...input }: FieldProps): VNode {
  const id = useId();
  const element = useRef<HTMLInputElement>(null);
  const invalid = Boolean(error);
  useLayoutEffect(() => {
    if (input.autofocus) element.current?.focus();
  }, []);
  useLayoutEffect(() => {
    if (!invalid) return;
    element.current?.closest("details")?.setAttribute("open", "");
    element.current?.focus();
  }, [invalid]);

  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="frame">
        <input
          {...input}
          id={id}
          ref={element}
          type={type as "text"}
          autocomplete="off"
          autocapitalize="off"
          // A browser's spelling service may send what is typed over the network.
          spellcheck={false}
          aria-invalid={invalid}
          aria-describedby={invalid || hint ? `${id}-note` : undefined}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
        {children}
      </div>
      {invalid && (
        <p id={`${id}-note`} class="field-error" role="alert">
          <Icon name="warning" />
          <span>{error}</span>
        </p>
      )}
      {!invalid && hint && (
        <p id={`${id}-note`} class="hint">
          {hint}
        </p>
      )}
    </div>
  );
}
