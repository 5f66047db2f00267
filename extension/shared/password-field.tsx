import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { Button } from "./button.js";
import { Field, type FieldProps } from "./field.js";
import { generatePassword, LENGTHS } from "./generator.js";
import { readPreference, writePreference } from "./preferences.js";
import { t } from "./text.js";

interface PasswordFieldProps extends Omit<FieldProps, "type" | "children"> {
  onShownChange?(shown: boolean): void;
}

function LengthSlider({ length, onInput }: { length: number; onInput(length: number): void }): VNode {
  const id = useId();
  return (
    <div class="length">
      <label for={id}>{t("generatedLength")}</label>
      <input
        id={id}
        type="range"
        min={LENGTHS.shortest}
        max={LENGTHS.longest}
        value={length}
        onInput={({ currentTarget }) => onInput(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => void writePreference("generatedLength", currentTarget.valueAsNumber)}
      />
      <span aria-hidden="true">{length}</span>
    </div>
  );
}

/** A login's password, which can be shown or generated. A generated one has a slider for its length. */
export function PasswordField({ onShownChange, ...field }: PasswordFieldProps): VNode {
  const [shown, setShown] = useState(false);
  const [generated, setGenerated] = useState<string>();

  function show(next: boolean): void {
    setShown(next);
    onShownChange?.(next);
  }

  function generate(length: number): void {
    const password = generatePassword({ length });
    setGenerated(password);
    field.onInput(password);
    if (!shown) show(true);
  }

  return (
    <>
      <Field {...field} class="secret" type={shown ? "text" : "password"}>
        <Button
          icon={shown ? "hide" : "show"}
          label={t(shown ? "hidePassword" : "showPassword")}
          onClick={() => show(!shown)}
        />
        <Button
          icon="generate"
          label={t("generatePassword")}
          onClick={() => void readPreference("generatedLength").then(generate)}
        />
      </Field>
      {generated === field.value && <LengthSlider length={generated.length} onInput={generate} />}
    </>
  );
}
