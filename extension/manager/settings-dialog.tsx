import type { VNode } from "preact";
import { ClearingSetting } from "../clipboard/clearing-setting.js";
import { Notice } from "../shared/notice.js";
import { t } from "../shared/text.js";
import { Dialog } from "./dialog.js";

export function SettingsDialog({ explainsLock, onClose }: { explainsLock: boolean; onClose(): void }): VNode {
  return (
    <Dialog title={t("settings")} onClose={onClose}>
      {explainsLock && <Notice tone="info">{t("lockNeedsProtection")}</Notice>}
      <logins-settings />
      <ClearingSetting />
    </Dialog>
  );
}
