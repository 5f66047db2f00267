import type { VNode } from "preact";
import { Button } from "../shared/button.js";
import { Placard } from "../shared/placard.js";
import { t } from "../shared/text.js";

interface WelcomeProps {
  onAdd(): void;
  onOpen(dialog: "import" | "settings"): void;
}

export function Welcome({ onAdd, onOpen }: WelcomeProps): VNode {
  return (
    <Placard icon="key" title={t("welcomeTitle")} text={t("welcomeText")}>
      <div class="actions">
        <Button look="primary" icon="add" onClick={onAdd}>
          {t("addLogin")}
        </Button>
        <Button icon="import" onClick={() => onOpen("import")}>
          {t("importFromFile")}
        </Button>
      </div>
      <p class="hint">
        {t("welcomeKeyring")}{" "}
        <Button look="link" onClick={() => onOpen("settings")}>
          {t("welcomeKeyringAction")}
        </Button>
      </p>
    </Placard>
  );
}
