import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ClearingOffer } from "../clipboard/clearing-offer.js";
import { Address } from "../shared/address.js";
import { Avatar } from "../shared/avatar.js";
import { CopyButton } from "../shared/copy-button.js";
import type { Entry } from "../shared/entries.js";
import { fetchPassword, recordUse } from "../shared/logins.js";
import { t } from "../shared/text.js";
import { titleOf } from "../shared/titles.js";

function LoginRow({ entry, onPasswordCopied }: { entry: Entry; onPasswordCopied(): void }): VNode {
  const name = entry.username || t("noUsername");
  return (
    <li>
      <Avatar entry={entry} />
      <span class="lines">
        <bdi>{name}</bdi>
        <Address text={titleOf(entry)} />
      </span>
      <div class="actions">
        {entry.username && (
          <CopyButton label={t("copyUsernameOf", name)} read={() => entry.username}>
            {t("username")}
          </CopyButton>
        )}
        <CopyButton
          isPassword
          label={t("copyPasswordOf", name)}
          read={() => fetchPassword(entry.id)}
          onCopied={onPasswordCopied}
        >
          {t("password")}
        </CopyButton>
      </div>
    </li>
  );
}

/** Logins, with the buttons that copy from them. */
export function LoginRows({ entries }: { entries: Entry[] }): VNode {
  const [hasCopied, setHasCopied] = useState(false);

  function onPasswordCopied({ id }: Entry): void {
    recordUse(id);
    setHasCopied(true);
  }

  return (
    <>
      <ul class="login-rows">
        {entries.map((entry) => (
          <LoginRow key={entry.id} entry={entry} onPasswordCopied={() => onPasswordCopied(entry)} />
        ))}
      </ul>
      {hasCopied && <ClearingOffer />}
    </>
  );
}
