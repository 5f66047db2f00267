import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Status } from "webext-logins";
import { Button } from "../../shared/button.js";
import { logins } from "../../shared/logins.js";
import { FailureNotice, Notice } from "../../shared/notice.js";
import { t } from "../../shared/text.js";
import { useAction } from "../../shared/use-action.js";
import { Checkbox } from "../choice.js";
import { Dialog } from "../dialog.js";

export function ResetDialog({ status, onClose }: { status: Status; onClose(): void }): VNode {
  const [agreed, setAgreed] = useState(false);
  const { busy, failure, run } = useAction();

  async function reset(): Promise<void> {
    await logins.reset();
    onClose();
  }

  return (
    <Dialog title={t("resetTitle")} busy={busy} onClose={onClose}>
      {status.state !== "unlocked" && !status.damaged && (
        <p>{t(status.protection === "keyring" ? "resetForKeyring" : "resetForPassword")}</p>
      )}
      <Notice tone="warning">{t("resetWarning")}</Notice>
      <p>{t("resetAfter")}</p>
      <Checkbox label={t("resetAgree")} checked={agreed} onChange={setAgreed} />
      <FailureNotice failure={failure} />
      <div class="actions end">
        <Button busy={busy} onClick={onClose}>
          {t("cancel")}
        </Button>
        <Button look="danger" busy={busy || !agreed} onClick={() => run(reset)}>
          {t("resetConfirm")}
        </Button>
      </div>
    </Dialog>
  );
}
