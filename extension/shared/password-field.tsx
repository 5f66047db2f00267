import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button.js";
import { Field, type FieldProps } from "./field.js";
import { generatePassword } from "./generator.js";
import { t } from "./text.js";

interface PasswordFieldProps extends Omit<FieldProps, "type" | "children"> {
  canGenerate?: boolean;
  onShownChange?(shown: boolean): void;
}

export function PasswordField({ canGenerate, onShownChange, ...field }: PasswordFieldProps): VNode {
  const [shown, setShown] = useState(false);

  function show(next: boolean): void {
    setShown(next);
    onShownChange?.(next);
  }

  function generate(): void {
    field.onInput(generatePassword());
    show(true);
  }

  return (
    <Field {...field} class="secret" type={shown ? "text" : "password"}>
      <Button
        icon={shown ? "hide" : "show"}
        label={t(shown ? "hidePassword" : "showPassword")}
        onClick={() => show(!shown)}
      />
      {canGenerate && <Button icon="generate" label={t("generatePassword")} onClick={generate} />}
    </Field>
  );
}
