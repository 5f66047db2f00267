import type { ComponentChildren, VNode } from "preact";
import { useCallback, useState } from "preact/hooks";
import { ClearingOffer } from "../../clipboard/clearing-offer.js";
import { Address } from "../../shared/address.js";
import { Avatar } from "../../shared/avatar.js";
import { Button } from "../../shared/button.js";
import { CopyButton } from "../../shared/copy-button.js";
import type { Entry } from "../../shared/entries.js";
import { fetchPassword, recordUse } from "../../shared/logins.js";
import { Notice } from "../../shared/notice.js";
import { formatDate, plural, t } from "../../shared/text.js";
import { isWebOrigin, titleOf } from "../../shared/titles.js";
import { kindOf } from "./draft.js";
import { History } from "./history.js";
import { Secret } from "./secret.js";

interface LoginDetailProps {
  entry: Entry;
  /** Every login with its password, if that is reused. */
  reusedBy?: Entry[];
  onEdit(): void;
  onRemove(): void;
  onGoTo(id: string): void;
}

const MOST_LINKS = 5;

function Row({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function TextRow({ label, text }: { label: string; text: string | null }): VNode | null {
  if (!text) return null;
  return (
    <Row label={label}>
      <bdi class="value">{text}</bdi>
    </Row>
  );
}

function ReuseWarning({
  entry,
  reusedBy,
  onGoTo,
}: Pick<LoginDetailProps, "entry" | "reusedBy" | "onGoTo">): VNode | null {
  const others = reusedBy?.filter((other) => other !== entry);
  if (!others) return null;
  return (
    <Notice tone="warning">
      <p>{plural("reusedBy", others.length)}</p>
      <ul class="links">
        {others.slice(0, MOST_LINKS).map((other) => (
          <li key={other.id}>
            <Button look="link" onClick={() => onGoTo(other.id)}>
              <bdi>{titleOf(other)}</bdi>
            </Button>{" "}
            <bdi>{other.username}</bdi>
          </li>
        ))}
        {others.length > MOST_LINKS && <li>{t("andMore", (others.length - MOST_LINKS).toLocaleString())}</li>}
      </ul>
    </Notice>
  );
}

export function LoginDetail({ entry, reusedBy, onEdit, onRemove, onGoTo }: LoginDetailProps): VNode {
  const { id, origin, username, formActionOrigin } = entry;
  const kind = kindOf(entry);
  const readPassword = useCallback(() => fetchPassword(id), [entry]);
  const [hasCopied, setHasCopied] = useState(false);

  function onPasswordCopied(): void {
    recordUse(id);
    setHasCopied(true);
  }

  return (
    <article class="sheet stack">
      <div class="sheet-title">
        <Avatar entry={entry} />
        <div>
          <h2 tabIndex={-1}>
            <Address text={titleOf(entry)} />
          </h2>
          <p class="hint">{t(`kind_${kind}`)}</p>
        </div>
        <div class="actions">
          <Button icon="edit" onClick={onEdit}>
            {t("edit")}
          </Button>
          <Button icon="remove" onClick={onRemove}>
            {t("remove")}
          </Button>
        </div>
      </div>
      <dl class="card rows">
        <Row label={t(kind === "addon" ? "addon" : "address")}>
          <span class="value">
            {isWebOrigin(origin) ? (
              <a href={origin} target="_blank" rel="noreferrer">
                <Address text={origin} />
              </a>
            ) : (
              <Address text={origin} />
            )}
          </span>
        </Row>
        <TextRow label={t("httpRealm")} text={entry.httpRealm} />
        <Row label={t("username")}>
          <bdi class={username ? "value" : "value muted"}>{username || t("noUsername")}</bdi>
          {username && <CopyButton label={t("copyUsername")} read={() => username} />}
        </Row>
        <Row label={t("password")}>
          <Secret
            read={readPassword}
            labels={{ show: t("showPassword"), hide: t("hidePassword"), copy: t("copyPassword") }}
            onCopied={onPasswordCopied}
          />
        </Row>
        <TextRow label={t("formActionOrigin")} text={formActionOrigin === origin ? null : formActionOrigin} />
        <TextRow label={t("usernameField")} text={entry.usernameField} />
        <TextRow label={t("passwordField")} text={entry.passwordField} />
      </dl>
      {hasCopied && <ClearingOffer />}
      <ReuseWarning entry={entry} reusedBy={reusedBy} onGoTo={onGoTo} />
      <dl class="facts">
        <Row label={t("created")}>{formatDate(entry.timeCreated)}</Row>
        <Row label={t("passwordChanged")}>{formatDate(entry.timePasswordChanged)}</Row>
        <Row label={t("lastUsed")}>{formatDate(entry.timeLastUsed)}</Row>
        <Row label={t("timesUsed")}>{entry.timesUsed.toLocaleString()}</Row>
      </dl>
      <History entry={entry} />
    </article>
  );
}
