import { argon2id } from "../argon2/index.js";
import { alarm } from "../background/browser.js";
import { cacheSlot } from "../background/cache-slot.js";
import type { RoamingEngine, RoamingPort } from "../background/roaming-port.js";
import type { RoamingOption } from "../logins/options.js";
import { readRoamingChoice, type RoamingChoice } from "./choice.js";
import { Engine } from "./engine.js";
import { ITEM_PREFIX } from "./items.js";

export type { RoamingChoice };

/** A value for the `roaming` option, which can be narrowed. */
export interface Roaming extends RoamingOption {
  /**
   * Roaming for some logins and secrets. The others are neither sent from this device nor taken by it.
   *
   * @throws `invalid` if a part of `choice` is not a boolean or a function.
   * @example
   * installLogins({ roaming: roaming.only({ secrets: (name) => name !== "session" }) });
   */
  only(choice: RoamingChoice): RoamingOption;
}

function only(choice: RoamingChoice): RoamingOption {
  const roams = readRoamingChoice(choice);
  return {
    attach({ api, service, keepAwake }: RoamingPort): RoamingEngine {
      const setAlarm = alarm(api, "roaming", () => engine.soon());
      const engine: Engine = new Engine({
        service,
        keepAwake,
        roams,
        storage: api.storage.sync,
        kdf: argon2id,
        hint: cacheSlot("roaming"),
        wakeIn: (delay) => setAlarm({ when: Date.now() + delay }),
      });
      api.storage.sync.onChanged.addListener((changes) => {
        const isOurs = Object.keys(changes).some((name) => name.startsWith(ITEM_PREFIX));
        // The extension may have made room.
        if (isOurs || engine.status.error?.code === "limit") engine.soon();
      });
      // A listener is what makes the browser start the background along with itself.
      api.runtime.onStartup.addListener(() => {});
      return engine;
    },
  };
}

/**
 * Lets logins and secrets follow the user to their other computers, end-to-end encrypted, through `storage.sync`.
 * Nothing is sent until `startRoaming` is called.
 *
 * @throws `wrongPassword` from `startRoaming`, if another device roams with another passphrase.
 * @example
 * const logins = installLogins({ roaming });
 * await logins.startRoaming({ passphrase }); // once on each device
 */
export const roaming: Roaming = { ...only({}), only };
