import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.js";

interface ButtonProps {
  children?: ComponentChildren;
  icon?: IconName;
  /** The name and tooltip of a button whose text is absent, or hidden at some widths. */
  label?: string;
  look?: "primary" | "danger" | "quiet" | "link";
  submit?: boolean;
  /** A busy button stays focusable, so that the keyboard does not lose its place. */
  busy?: boolean;
  id?: string;
  /** Takes the focus when its dialog opens or moves on a step. */
  autofocus?: boolean;
  onClick?(): void;
}

export function Button({ children, icon, label, look, submit, busy, onClick, ...rest }: ButtonProps): VNode {
  return (
    <button
      {...rest}
      type={submit ? "submit" : "button"}
      class={`button ${look ?? ""} ${children ? "" : "quiet icon-only"}`}
      aria-label={label}
      title={label}
      aria-disabled={busy || undefined}
      onClick={() => busy || onClick?.()}
    >
      {icon && <Icon name={icon} />}
      {children && <span>{children}</span>}
    </button>
  );
}
