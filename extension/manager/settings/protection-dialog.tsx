import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Protection, Status } from "webext-logins";
import { Button } from "../../shared/button.js";
import { Form } from "../../shared/form.js";
import { logins } from "../../shared/logins.js";
import { Notice } from "../../shared/notice.js";
import { PasswordField } from "../../shared/password-field.js";
import { t } from "../../shared/text.js";
import { useAction } from "../../shared/use-action.js";
import { Choice } from "../choice.js";
import { Dialog } from "../dialog.js";
import { FailureWithRemedy } from "./command.js";
import { keyringState } from "./keyring-state.js";

interface ProtectionDialogProps {
  status: Status;
  /** The user pressed Lock on a vault that has nothing to lock with. */
  toLock: boolean;
  onProtected(): void;
  onSetUpKeyring(): void;
  onClose(): void;
}

const MODES: Protection[] = ["device", "password", "keyring"];
const SHORTEST_PASSWORD = 8;

export function ProtectionDialog({
  status,
  toLock,
  onProtected,
  onSetUpKeyring,
  onClose,
}: ProtectionDialogProps): VNode {
  const [mode, setMode] = useState(toLock ? "password" : status.protection);
  const [password, setPassword] = useState("");
  const [repeated, setRepeated] = useState("");
  const { busy, failure, run, setFailure } = useAction();
  const keyring = keyringState(status.sync);
  const needsSetUp = mode === "keyring" && (keyring === "notSetUp" || keyring === "needsHost");
  const errorAt = (field: string): string | undefined => (failure?.field === field ? failure.message : undefined);
  const clearingErrors =
    <Value,>(set: (value: Value) => void) =>
    (value: Value): void => {
      set(value);
      setFailure(undefined);
    };

  function save(): void {
    if (mode === "device" && status.protection === "device") return onClose();
    const usesPassword = mode === "password" || (mode === "keyring" && Boolean(password || repeated));
    if (usesPassword && [...password].length < SHORTEST_PASSWORD) {
      return setFailure({ field: "password", message: t("passwordTooShort", String(SHORTEST_PASSWORD)) });
    }
    if (usesPassword && password !== repeated) return setFailure({ field: "repeated", message: t("passwordsDiffer") });
    run(async () => {
      await logins.protect(usesPassword ? { mode, password } : { mode });
      if (toLock && mode !== "device") await logins.lock();
      onProtected();
      onClose();
    });
  }

  return (
    <Dialog title={t("protection")} busy={busy} onClose={onClose}>
      <Form onSubmit={save}>
        {toLock && <Notice tone="info">{t("lockNeedsProtection")}</Notice>}
        <Choice
          legend={t("protectionLegend")}
          options={MODES.map((value) => ({
            value,
            label: t(`mode_${value}`),
            description: t(`modeText_${value}`),
            badge: value === status.protection ? t("inUse") : undefined,
          }))}
          value={mode}
          onChange={clearingErrors<Protection>(setMode)}
        />
        {mode === "device" && status.protection !== "device" && <Notice tone="warning">{t("weakerWarning")}</Notice>}
        {needsSetUp && <Notice tone="info">{t("keyringFirst")}</Notice>}
        {mode !== "device" && !needsSetUp && (
          <>
            <div class="pair">
              <PasswordField
                name="password"
                label={t(mode === "password" ? "newPrimaryPassword" : "newRecoveryPassword")}
                value={password}
                onInput={clearingErrors(setPassword)}
                error={errorAt("password")}
              />
              <PasswordField
                name="repeated"
                label={t("repeatPassword")}
                value={repeated}
                onInput={clearingErrors(setRepeated)}
                error={errorAt("repeated")}
              />
            </div>
            <p class="hint">{t(mode === "password" ? "primaryPasswordHint" : "recoveryPasswordHint")}</p>
          </>
        )}
        {failure?.field !== "password" && failure?.field !== "repeated" && <FailureWithRemedy failure={failure} />}
        <div class="actions end">
          <Button busy={busy} onClick={onClose}>
            {t("cancel")}
          </Button>
          {needsSetUp ? (
            <Button look="primary" onClick={onSetUpKeyring}>
              {t("setUpKeyring")}
            </Button>
          ) : (
            <Button submit look="primary" busy={busy}>
              {t(toLock && mode !== "device" ? "saveAndLock" : "save")}
            </Button>
          )}
        </div>
      </Form>
    </Dialog>
  );
}
