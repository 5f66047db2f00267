import type { VNode } from "preact";
import type { Status } from "webext-logins";
import { Button } from "../shared/button.js";
import { Icon } from "../shared/icon.js";
import { t } from "../shared/text.js";
import { keyringState } from "./keyring-state.js";

interface StatusBarProps {
  status: Status;
  onOpenSettings(): void;
}

export function StatusBar({ status, onOpenSettings }: StatusBarProps): VNode {
  const keyring = keyringState(status.sync);
  return (
    <footer>
      <Icon name={status.protection === "device" ? "info" : "shield"} />
      <p>
        {t(`protectedBy_${status.protection}`)}{" "}
        {status.protection === "device" && (
          <Button look="link" onClick={onOpenSettings}>
            {t("protectThem")}
          </Button>
        )}
      </p>
      <span class={`keyring-state ${keyring}`}>
        <Button look="link" onClick={onOpenSettings}>
          {t("keyringIs", t(`keyring_${keyring}`))}
        </Button>
      </span>
    </footer>
  );
}
