import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Status } from "webext-logins";
import { Button } from "./button.js";
import { explain, type Failure } from "./failure.js";
import { Form } from "./form.js";
import { logins } from "./logins.js";
import { FailureNotice } from "./notice.js";
import { PasswordField } from "./password-field.js";
import { Placard } from "./placard.js";
import { t } from "./text.js";
import { useAction } from "./use-action.js";

interface UnlockProps {
  status: Status;
  /** The recovery password opened a vault whose key is gone from the keyring. */
  onRecovered?(): void;
  /** The ways on for someone who cannot unlock. */
  children: ComponentChildren;
}

export function Unlock({ status, onRecovered, children }: UnlockProps): VNode {
  const [password, setPassword] = useState("");
  const byPassword = useAction();
  const byKeyring = useAction();
  const usesKeyring = status.protection === "keyring";

  useEffect(() => {
    // Any call opens a keyring vault that was not locked on purpose, or tells why it cannot.
    if (!usesKeyring) return;
    logins.count().catch((failure: Failure) => failure.code === "locked" || byKeyring.setFailure(failure));
  }, [usesKeyring]);

  function unlockByPassword(): void {
    if (!password) return byPassword.setFailure({ message: t("passwordNeeded") });
    byPassword.run(async () => {
      await logins.unlock({ password }).finally(() => setPassword(""));
      if (byKeyring.failure?.reason === "keyMissing") onRecovered?.();
    });
  }

  return (
    <Placard icon="lock" title={t("lockedTitle")} text={t(usesKeyring ? "lockedByKeyring" : "lockedByPassword")}>
      <Form class="unlock" onSubmit={unlockByPassword}>
        {usesKeyring && (
          <Button look="primary" busy={byKeyring.busy} onClick={() => byKeyring.run(() => logins.unlock())}>
            {t("unlockWithKeyring")}
          </Button>
        )}
        <FailureNotice failure={byKeyring.failure} />
        {status.hasPassword && (
          <>
            <PasswordField
              name="password"
              label={t(usesKeyring ? "recoveryPassword" : "primaryPassword")}
              value={password}
              onInput={setPassword}
              error={byPassword.failure && explain(byPassword.failure)}
              autofocus={!usesKeyring}
            />
            <Button submit look={usesKeyring ? undefined : "primary"} busy={byPassword.busy}>
              {t("unlock")}
            </Button>
          </>
        )}
        {children}
      </Form>
    </Placard>
  );
}
