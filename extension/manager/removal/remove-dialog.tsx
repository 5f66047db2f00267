import type { VNode } from "preact";
import { Button } from "../../shared/button.js";
import { plural, t } from "../../shared/text.js";
import { Dialog } from "../dialog.js";

interface RemoveDialogProps {
  count: number;
  onConfirm(): void;
  onClose(): void;
}

export function RemoveDialog({ count, onConfirm, onClose }: RemoveDialogProps): VNode {
  return (
    <Dialog title={plural("removeTitle", count)} onClose={onClose}>
      <p>{t("removeText")}</p>
      <div class="actions end">
        <Button autofocus onClick={onClose}>
          {t("cancel")}
        </Button>
        <Button look="danger" onClick={onConfirm}>
          {plural("removeCount", count)}
        </Button>
      </div>
    </Dialog>
  );
}
