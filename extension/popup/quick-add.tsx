import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../shared/button.js";
import { explain } from "../shared/failure.js";
import { Field } from "../shared/field.js";
import { Form } from "../shared/form.js";
import { logins } from "../shared/logins.js";
import { FailureNotice } from "../shared/notice.js";
import { PasswordField } from "../shared/password-field.js";
import { t } from "../shared/text.js";
import { useAction } from "../shared/use-action.js";

export function QuickAdd({ origin, onDone }: { origin: string; onDone(): void }): VNode {
  const [username, setUsername] = useState("");
  const [password, setPassword] = useState("");
  const { busy, failure, run, setFailure } = useAction();
  const field = failure?.code === "duplicate" ? "username" : failure?.field;
  const errorOf = (name: string): string | undefined => (failure && field === name ? explain(failure) : undefined);

  function save(): void {
    if (!password) return setFailure({ field: "password", message: t("passwordNeeded") });
    run(() => logins.create({ origin, formActionOrigin: "", username, password }).then(onDone));
  }

  return (
    <Form label={t("newLogin")} onSubmit={save}>
      <Field
        name="username"
        label={t("username")}
        value={username}
        onInput={setUsername}
        error={errorOf("username")}
        autofocus
      />
      <PasswordField
        name="password"
        label={t("password")}
        value={password}
        onInput={setPassword}
        error={errorOf("password")}
      />
      {field !== "username" && field !== "password" && <FailureNotice failure={failure} />}
      <div class="actions end">
        <Button onClick={onDone}>{t("cancel")}</Button>
        <Button submit look="primary" busy={busy}>
          {t("save")}
        </Button>
      </div>
    </Form>
  );
}
