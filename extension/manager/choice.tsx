import type { VNode } from "preact";
import { useId } from "preact/hooks";

interface ChoiceProps<Value extends string> {
  legend: string;
  options: { value: Value; label: string; description?: string; badge?: string }[];
  value: Value;
  onChange(value: NoInfer<Value>): void;
  /** Short options, side by side. */
  compact?: boolean;
  hint?: string;
}

/** A group of radio buttons. */
export function Choice<Value extends string>({
  legend,
  options,
  value,
  onChange,
  compact,
  hint,
}: ChoiceProps<Value>): VNode {
  const name = useId();
  return (
    <fieldset class={compact ? "choice compact" : "choice"}>
      <legend>{legend}</legend>
      {options.map((option) => (
        <label key={option.value}>
          <input
            type="radio"
            name={name}
            value={option.value}
            checked={option.value === value}
            aria-labelledby={`${name}-${option.value}`}
            aria-describedby={option.description && `${name}-${option.value}-description`}
            onChange={() => onChange(option.value)}
          />
          <span id={`${name}-${option.value}`}>
            {option.label} {option.badge && <span class="badge">{option.badge}</span>}
          </span>
          {option.description && (
            <span id={`${name}-${option.value}-description`} class="hint">
              {option.description}
            </span>
          )}
        </label>
      ))}
      {hint && <p class="hint">{hint}</p>}
    </fieldset>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, checked, onChange }: CheckboxProps): VNode {
  return (
    <label class="agree">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
