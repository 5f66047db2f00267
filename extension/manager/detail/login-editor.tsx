import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Login } from "webext-logins";
import { Button } from "../../shared/button.js";
import type { Entry } from "../../shared/entries.js";
import { explain } from "../../shared/failure.js";
import { Field, type FieldProps } from "../../shared/field.js";
import { Form } from "../../shared/form.js";
import { fetchPassword, fetchRecord, logins } from "../../shared/logins.js";
import { FailureNotice, Notice } from "../../shared/notice.js";
import { PasswordField } from "../../shared/password-field.js";
import { t } from "../../shared/text.js";
import { useAction } from "../../shared/use-action.js";
import { VAULT_NAME } from "../../shared/vault-name.js";
import { Choice } from "../choice.js";
import { changesBetween, fieldsOf, KINDS, valuesOf, withDraft, type Values } from "./draft.js";

interface LoginEditorProps {
  /** The login when editing began. There is none for a new one. */
  original?: Entry;
  /** The login now. There is none if it has been removed since. */
  current?: Entry;
  onDirtyChange(dirty: boolean): void;
  onSaved(id: string): void;
  onCancel(): void;
  onGoTo(id: string): void;
}

const CONTROLS = ["origin", "httpRealm", "username", "password", "formActionOrigin", "usernameField", "passwordField"];

export function LoginEditor({ original, current, onDirtyChange, onSaved, onCancel, onGoTo }: LoginEditorProps): VNode {
  // The draft holds only what was typed, so the other fields follow changes made elsewhere.
  const [draft, setDraft] = useState<Partial<Values & { password: string }>>({});
  const [revealed, setRevealed] = useState("");
  const spare = useRef<Login>(undefined);
  const { busy, failure, run, setFailure } = useAction();

  const stored = valuesOf(current ?? original, VAULT_NAME);
  const values = withDraft(stored, draft);
  const { password } = draft;
  const changes = { ...changesBetween(stored, values), ...(password && { password }) };
  const dirty =
    Boolean(password) ||
    Object.keys(changesBetween(stored, { ...values, kind: original ? values.kind : "form" })).length > 0;
  const changedElsewhere =
    original &&
    current &&
    (current.timePasswordChanged !== original.timePasswordChanged ||
      Object.keys(changesBetween(valuesOf(original, VAULT_NAME), stored)).length > 0);

  useLayoutEffect(() => {
    onDirtyChange(dirty);
    return () => onDirtyChange(false);
  }, [dirty]);
  useEffect(() => {
    // Kept off the page, in case the login is removed elsewhere before this edit is saved.
    if (current)
      fetchRecord(current.id).then(
        (record) => (spare.current = record),
        () => {},
      );
  }, [current]);

  async function write(): Promise<Login> {
    if (current) return logins.update(current.id, changes);
    if (!spare.current) return logins.create({ ...fieldsOf(values), password: password ?? "" });
    // A new password goes in as a change, so that the old one joins the history.
    const { password: newPassword, ...otherChanges } = changes;
    const restored = await logins.create({ ...spare.current, ...otherChanges });
    return newPassword ? logins.update(restored.id, { password: newPassword }) : restored;
  }

  function save(): void {
    if (!fieldsOf(values).origin) {
      setFailure({ field: "origin", message: t(values.kind === "addon" ? "addonIdNeeded" : "addressNeeded") });
    } else if (!password && !original) setFailure({ field: "password", message: t("passwordNeeded") });
    else run(async () => onSaved((await write()).id));
  }

  function change(typed: typeof draft): void {
    setDraft((earlier) => ({ ...earlier, ...typed }));
    setFailure(undefined);
  }

  const faulty = failure?.code === "duplicate" ? "username" : failure?.field;

  function errorAt(name: string): ComponentChildren {
    if (!failure || faulty !== name) return undefined;
    const { code, existingId } = failure;
    if (code === "invalid" && (name === "origin" || name === "formActionOrigin") && values.kind !== "addon") {
      return t("addressInvalid");
    }
    return (
      <>
        {explain(failure)}{" "}
        {existingId && (
          <a
            href="#existing"
            onClick={(event) => {
              event.preventDefault();
              onGoTo(existingId);
            }}
          >
            {t("goToExisting")}
          </a>
        )}
      </>
    );
  }

  function control(key: Exclude<keyof Values, "kind">, name: string = key): FieldProps {
    return {
      name,
      label: t(key),
      value: values[key],
      error: errorAt(name),
      onInput: (value) => change({ [key]: value }),
    };
  }

  function reveal(shown: boolean): void {
    if (shown && current) fetchPassword(current.id).then(setRevealed, setFailure);
    else setRevealed("");
  }

  const title = t(original ? "editLogin" : "newLogin");
  return (
    <Form class="sheet" label={title} onSubmit={save}>
      <h2>{title}</h2>
      {!busy && changedElsewhere && (
        <Notice tone="info" alert>
          {t("changedElsewhere")}
        </Notice>
      )}
      {!busy && original && !current && (
        <Notice tone="warning" alert>
          {t("removedElsewhere")}
        </Notice>
      )}
      <div class="card padded stack">
        <Choice
          compact
          legend={t("kind")}
          options={KINDS.map((value) => ({ value, label: t(`kind_${value}`) }))}
          value={values.kind}
          onChange={(kind) => change({ kind })}
        />
        {values.kind === "addon" ? (
          <Field {...control("addonId", "origin")} autofocus />
        ) : (
          <Field {...control("address", "origin")} placeholder="https://example.com" autofocus />
        )}
        {values.kind !== "form" && <Field {...control("httpRealm")} hint={t(`realmHint_${values.kind}`)} />}
        <Field {...control("username")} />
        <PasswordField
          name="password"
          label={t("password")}
          value={password ?? revealed}
          placeholder={original && t("passwordUnchanged")}
          error={errorAt("password")}
          onInput={(value) => change({ password: value })}
          onShownChange={reveal}
        />
        {values.kind === "form" && (
          <details>
            <summary>{t("formDetails")}</summary>
            <div class="stack">
              <Field {...control("formActionOrigin")} hint={t("actionHint")} />
              <Field {...control("usernameField")} />
              <Field {...control("passwordField")} />
            </div>
          </details>
        )}
      </div>
      {!CONTROLS.includes(faulty ?? "") && <FailureNotice failure={failure} />}
      <div class="actions">
        <Button submit look="primary" busy={busy}>
          {t("save")}
        </Button>
        <Button onClick={onCancel}>{t("cancel")}</Button>
      </div>
    </Form>
  );
}
