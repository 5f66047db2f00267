import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Status } from "webext-logins";
import { Button } from "../shared/button.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";
import { Unlock } from "../shared/unlock.js";
import { Header, Tool } from "./header.js";
import { KeyringDialog } from "./settings/keyring-dialog.js";
import { ResetDialog } from "./settings/reset-dialog.js";

export function Locked({ status, onRecovered }: { status: Status; onRecovered(): void }): VNode {
  const [dialog, setDialog] = useState<"keyring" | "reset">();
  const close = (): void => setDialog(undefined);
  const usesKeyring = status.protection === "keyring";
  return (
    <>
      <Header>{usesKeyring && <Tool icon="sync" label={t("keyring")} onClick={() => setDialog("keyring")} />}</Header>
      <main class="centred">
        {status.damaged ? (
          <Placard icon="warning" title={t("unreadableTitle")} text={t("vaultLost")}>
            <Button onClick={() => setDialog("reset")}>{t("resetEllipsis")}</Button>
          </Placard>
        ) : (
          <Unlock status={status} onRecovered={onRecovered}>
            <Button look="link" onClick={() => setDialog("reset")}>
              {t(usesKeyring ? "cannotUnlock" : "forgotPassword")}
            </Button>
          </Unlock>
        )}
      </main>
      {dialog === "keyring" && <KeyringDialog status={status} onClose={close} />}
      {dialog === "reset" && <ResetDialog status={status} onClose={close} />}
    </>
  );
}
