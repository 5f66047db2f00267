import type { Logins } from "../logins/api.js";
import type { Settings, Status } from "../logins/types.js";
import { canPromptForPasskey } from "../passkey/index.js";
import { findApi } from "./browser.js";
import { hasKeyringAccess } from "./keyring-access.js";
import { readPasskeyAccess, type PasskeyAccess } from "./passkeys.js";

/** What the extension has enabled, and what the browser allows in this page. */
export interface Setup extends Settings {
  hasKeyringAccess: boolean;
  canPrompt: boolean;
  passkeys: PasskeyAccess;
}

/** A part of an element. `render` brings it up to date with the context. */
export interface View {
  element: HTMLElement;
  render(): void;
}

/** What one element knows of the vault, kept current while it is in a page. */
export class Context {
  readonly logins: Logins;
  readonly host: HTMLElement;
  status?: Status;
  /** It may come long after the status, while the keyring is asking the user. */
  setup?: Setup;
  /** Why the status or the setup could not be read. */
  failure?: unknown;
  #onChange?: () => void;

  constructor(logins: Logins, host: HTMLElement) {
    this.logins = logins;
    this.host = host;
  }

  start(onChange: () => void): void {
    this.#onChange = onChange;
    this.#listen("addListener");
    void this.refresh();
  }

  stop(): void {
    this.#onChange = undefined;
    this.#listen("removeListener");
  }

  /** Reads everything again. It never rejects. */
  readonly refresh = async (): Promise<void> => {
    try {
      await Promise.all([this.logins.getStatus().then(this.#onStatus), this.#readSetup()]);
      this.failure = undefined;
    } catch (failure) {
      this.failure = failure;
    }
    this.#onChange?.();
  };

  #listen(action: "addListener" | "removeListener"): void {
    const permissions = findApi()?.permissions;
    this.logins.onStatusChanged[action](this.#onStatus);
    this.logins.onMissed[action](this.refresh);
    permissions?.onAdded[action](this.refresh);
    permissions?.onRemoved[action](this.refresh);
  }

  readonly #onStatus = (status: Status): void => {
    const before = this.status;
    this.status = status;
    this.#onChange?.();
    // A reset changes the timeout, and the first passkey fixes the relying party.
    const mayAffectSetup = before && (before.state !== status.state || before.passkeys !== status.passkeys);
    if (mayAffectSetup) void this.refresh();
  };

  async #readSetup(): Promise<void> {
    const [settings, hasAccess, canPrompt, passkeys] = await Promise.all([
      this.logins.getSettings(),
      hasKeyringAccess(),
      canPromptForPasskey(),
      readPasskeyAccess(this.logins, this.host),
    ]);
    this.setup = { ...settings, hasKeyringAccess: hasAccess, canPrompt, passkeys };
  }
}
