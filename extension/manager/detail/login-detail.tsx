import type { ComponentChildren, VNode } from "preact";
import { useCallback } from "preact/hooks";
import { Avatar } from "../../shared/avatar.js";
import { Button } from "../../shared/button.js";
import { CopyButton } from "../../shared/copy-button.js";
import { isWebOrigin, titleOf, type Entry } from "../../shared/entries.js";
import { fetchPassword, recordUse } from "../../shared/logins.js";
import { Notice } from "../../shared/notice.js";
import { formatDate, plural, t } from "../../shared/text.js";
import { kindOf } from "./draft.js";
import { History } from "./history.js";
import { Secret } from "./secret.js";

interface LoginDetailProps {
  entry: Entry;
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

function Reuse({ entry, onGoTo }: Pick<LoginDetailProps, "entry" | "onGoTo">): VNode | null {
  const others = entry.reusedBy?.filter((other) => other !== entry);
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

export function LoginDetail({ entry, onEdit, onRemove, onGoTo }: LoginDetailProps): VNode {
  const { id, origin, username, formActionOrigin } = entry;
  const kind = kindOf(entry);
  const readPassword = useCallback(() => fetchPassword(id), [entry]);
  return (
    <article class="sheet stack">
      <div class="sheet-title">
        <Avatar origin={origin} />
        <div>
          <h2 tabIndex={-1}>
            <bdi>{titleOf(entry)}</bdi>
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
                {origin}
              </a>
            ) : (
              <bdi>{origin}</bdi>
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
            onCopied={() => recordUse(id)}
          />
        </Row>
        <TextRow label={t("formActionOrigin")} text={formActionOrigin === origin ? null : formActionOrigin} />
        <TextRow label={t("usernameField")} text={entry.usernameField} />
        <TextRow label={t("passwordField")} text={entry.passwordField} />
      </dl>
      <Reuse entry={entry} onGoTo={onGoTo} />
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
