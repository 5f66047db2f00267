import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { cancelClearing, scheduleClearing } from "../clipboard/clearing.js";
import { Button } from "./button.js";
import { t } from "./text.js";

interface CopyButtonProps {
  label: string;
  /** Shown beside the icon. */
  children?: string;
  /** A password is cleared from the clipboard after a while. */
  isPassword?: boolean;
  read(): string | Promise<string>;
  onCopied?(): void;
}

const FEEDBACK_MS = 2000;

/** Copies text that never has to be in the page. */
export function CopyButton({ label, children, isPassword, read, onCopied }: CopyButtonProps): VNode {
  const [outcome, setOutcome] = useState<"copied" | "copyFailed">();
  useEffect(() => {
    // A failure stays: pasting the clipboard's older text by mistake could give away another password.
    if (outcome !== "copied") return;
    const timer = setTimeout(() => setOutcome(undefined), FEEDBACK_MS);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy(): Promise<void> {
    setOutcome(undefined);
    try {
      await navigator.clipboard.writeText(await read());
    } catch {
      return setOutcome("copyFailed");
    }
    await (isPassword ? scheduleClearing() : cancelClearing());
    setOutcome("copied");
    onCopied?.();
  }

  return (
    <span class="copy">
      <Button icon={outcome === "copied" ? "check" : "copy"} label={label} onClick={() => void copy()}>
        {children}
      </Button>
      <span aria-live="polite">{outcome && <span class="bubble">{t(outcome)}</span>}</span>
    </span>
  );
}
