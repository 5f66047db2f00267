import { knownAddonId } from "../client/globals.js";
import { addonOrigin } from "../logins/origin.js";

/** The part of `sdk/self` that login code uses. It is read late, since old code asks for it before `installLogins`. */
export const sdkSelf = {
  get id(): string {
    return knownAddonId();
  },
  get uri(): string {
    return addonOrigin(knownAddonId());
  },
};
