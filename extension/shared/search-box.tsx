import type { Ref, VNode } from "preact";
import { Icon } from "./icon.js";

interface SearchBoxProps {
  label: string;
  value: string;
  inputRef: Ref<HTMLInputElement>;
  onInput(value: string): void;
  onKeyDown?(event: KeyboardEvent): void;
}

export function SearchBox({ label, value, inputRef, onInput, onKeyDown }: SearchBoxProps): VNode {
  return (
    <div class="frame" role="search">
      <Icon name="search" />
      <input
        ref={inputRef}
        type="search"
        aria-label={label}
        placeholder={label}
        autocomplete="off"
        spellcheck={false}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
