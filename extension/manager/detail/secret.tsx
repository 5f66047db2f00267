import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button } from "../../shared/button.js";
import { CopyButton } from "../../shared/copy-button.js";
import { explain, type Failure } from "../../shared/failure.js";
import { t } from "../../shared/text.js";

interface SecretProps {
  /** Fetches the password. Give a new function when it may have changed. */
  read(): Promise<string>;
  labels: { show: string; hide: string; copy: string };
  onCopied?(): void;
}

/** A password that is fetched only to be shown or copied. The dots do not tell its length. */
export function Secret({ read, labels, onCopied }: SecretProps): VNode {
  const [shown, setShown] = useState(false);
  const [fetched, setFetched] = useState<string | Failure>();
  useEffect(() => {
    if (!shown) return setFetched(undefined);
    let wanted = true;
    function keep(outcome: string | Failure): void {
      if (wanted) setFetched(outcome);
    }
    read().then(keep, keep);
    return () => {
      wanted = false;
    };
  }, [shown, read]);

  function value(): VNode {
    if (!shown || fetched === undefined) return <span class="value dots" role="img" aria-label={t("hidden")} />;
    if (typeof fetched !== "string") return <span class="value field-error">{explain(fetched)}</span>;
    return (
      <code class="value" translate={false}>
        {fetched}
      </code>
    );
  }

  return (
    <>
      {value()}
      <Button
        icon={shown ? "hide" : "show"}
        label={shown ? labels.hide : labels.show}
        onClick={() => setShown(!shown)}
      />
      <CopyButton isPassword label={labels.copy} read={read} onCopied={onCopied} />
    </>
  );
}
