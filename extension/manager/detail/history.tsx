import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Entry } from "../../shared/entries.js";
import type { Failure } from "../../shared/failure.js";
import { logins } from "../../shared/logins.js";
import { FailureNotice } from "../../shared/notice.js";
import { formatMoment, plural, t } from "../../shared/text.js";
import { Secret } from "./secret.js";

interface Earlier {
  replacedAt: number;
  read(): Promise<string>;
}

async function listEarlier(id: string): Promise<Earlier[]> {
  const times = (await logins.getHistory(id)).map(({ replacedAt }) => replacedAt);
  return times.map((replacedAt, index) => ({
    replacedAt,
    read: async () => (await logins.getHistory(id))[index]!.password,
  }));
}

export function History({ entry }: { entry: Entry }): VNode | null {
  const [earlier, setEarlier] = useState<Earlier[]>([]);
  const [failure, setFailure] = useState<Failure>();
  useEffect(() => {
    setFailure(undefined);
    listEarlier(entry.id).then(setEarlier, (error: Failure) => error.code === "notFound" || setFailure(error));
  }, [entry]);

  if (!earlier.length) return <FailureNotice failure={failure} />;
  return (
    <details class="history">
      <summary>{plural("earlierPasswords", earlier.length)}</summary>
      <dl class="card rows">
        {earlier.map(({ replacedAt, read }, index) => {
          const when = formatMoment(replacedAt);
          return (
            <div key={`${replacedAt} ${earlier.length - index}`}>
              <dt>{t("replacedAt", when)}</dt>
              <dd>
                <Secret
                  read={read}
                  labels={{ show: t("showEarlier", when), hide: t("hideEarlier", when), copy: t("copyEarlier", when) }}
                />
              </dd>
            </div>
          );
        })}
      </dl>
    </details>
  );
}
