import type { ComponentChildren, VNode } from "preact";
import { explain, type Failure } from "./failure.js";
import { Icon } from "./icon.js";

interface NoticeProps {
  tone: "info" | "warning" | "error";
  /** For news that a screen reader should speak at once. Errors always are. */
  alert?: boolean;
  id?: string;
  children: ComponentChildren;
}

export function Notice({ tone, alert = tone === "error", id, children }: NoticeProps): VNode {
  return (
    <div id={id} class={`notice ${tone}`} role={alert ? "alert" : undefined}>
      <Icon name={tone === "info" ? "info" : "warning"} />
      <div>{children}</div>
    </div>
  );
}

export function FailureNotice({ failure }: { failure?: Failure }): VNode | null {
  return failure ? <Notice tone="error">{explain(failure)}</Notice> : null;
}
