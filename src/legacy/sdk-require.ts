import { LoginsError } from "../logins/errors.js";
import { passwords } from "./passwords.js";
import { sdkSelf } from "./self.js";

const MODULES = { "sdk/passwords": passwords, passwords, "sdk/self": sdkSelf, self: sdkSelf };

/**
 * The Add-on SDK's `require`, for the modules that login code uses.
 *
 * @throws `unsupported` for any module but `sdk/passwords` and `sdk/self`.
 * @example
 * const { uri } = sdkRequire("sdk/self");
 */
export function sdkRequire<Name extends keyof typeof MODULES>(name: Name): (typeof MODULES)[Name] {
  if (Object.hasOwn(MODULES, name)) return MODULES[name];
  throw new LoginsError("unsupported", `Module ${name} is not available. Only sdk/passwords and sdk/self are.`);
}
