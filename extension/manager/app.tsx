import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { takeArrival } from "../shared/arrival.js";
import { Button } from "../shared/button.js";
import { explain } from "../shared/failure.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";
import { useStatus } from "../shared/use-status.js";
import { Header } from "./header.js";
import { Locked } from "./locked.js";
import { Unlocked } from "./unlocked.js";

/** All that is known of logins lives under `Unlocked`, so a lock takes it off the screen and out of memory. */
export function App(): VNode | null {
  const { status, failure } = useStatus();
  const [arrival] = useState(takeArrival);
  const [keyMissing, setKeyMissing] = useState(arrival === "key-missing");
  const firstDialog = useRef(arrival === "keyring" || arrival === "lock" ? arrival : undefined);
  useEffect(() => {
    if (status?.state === "unlocked") firstDialog.current = undefined;
  });
  if (status?.state === "unlocked") {
    return (
      <Unlocked
        status={status}
        firstDialog={firstDialog.current}
        keyMissing={keyMissing}
        onProtected={() => setKeyMissing(false)}
      />
    );
  }
  if (status) return <Locked status={status} onRecovered={() => setKeyMissing(true)} />;
  if (!failure) return null;
  return (
    <>
      <Header />
      <main class="centred">
        <Placard icon="warning" title={t("unreadableTitle")} text={explain(failure)}>
          <Button onClick={() => location.reload()}>{t("tryAgain")}</Button>
        </Placard>
      </main>
    </>
  );
}
