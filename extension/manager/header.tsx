import type { ComponentChildren, VNode } from "preact";
import { Button } from "../shared/button.js";
import type { IconName } from "../shared/icon.js";
import { t } from "../shared/text.js";

export function Header({ children }: { children?: ComponentChildren }): VNode {
  return (
    <header>
      <img src="icons/icon.svg" alt="" />
      <h1>{t("extensionName")}</h1>
      <div class="tools">{children}</div>
    </header>
  );
}

/** A button of the header. At narrow widths only its icon shows. */
export function Tool({ icon, label, onClick }: { icon: IconName; label: string; onClick(): void }): VNode {
  return (
    <Button look="quiet" icon={icon} label={label} onClick={onClick}>
      {label}
    </Button>
  );
}
