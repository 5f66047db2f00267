import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.js";

interface PlacardProps {
  icon: IconName;
  title: string;
  text?: string;
  children?: ComponentChildren;
}

/** What fills a pane that has no logins to show: why, and what to do next. */
export function Placard({ icon, title, text, children }: PlacardProps): VNode {
  return (
    <div class="placard">
      <span class="emblem">
        <Icon name={icon} />
      </span>
      <h2>{title}</h2>
      {text && <p class="muted">{text}</p>}
      {children}
    </div>
  );
}
