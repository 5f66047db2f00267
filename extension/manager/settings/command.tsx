import type { VNode } from "preact";
import { CopyButton } from "../../shared/copy-button.js";
import type { Failure } from "../../shared/failure.js";
import { FailureNotice } from "../../shared/notice.js";
import { t } from "../../shared/text.js";

/** A line for the terminal, ready to copy. */
export function Command({ text }: { text: string }): VNode {
  return (
    <div class="command">
      <code translate={false}>
        {/* A line may break between words, but not after an option's hyphens. */}
        {text.split(" ").flatMap((word, index) => [index > 0 && " ", <span key={index}>{word}</span>])}
      </code>
      <CopyButton label={t("copyCommand")} read={() => text} />
    </div>
  );
}

/** A failure and, if the keyring has lost its key, the fix: the host makes no new key over its old file. */
export function FailureWithRemedy({ failure }: { failure?: Failure }): VNode {
  const command = failure?.fix?.command;
  return (
    <>
      <FailureNotice failure={failure} />
      {failure?.reason === "keyMissing" && command?.includes(" set-aside ") && (
        <>
          <p>{t("setAside")}</p>
          <Command text={command} />
        </>
      )}
    </>
  );
}
