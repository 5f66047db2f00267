export { experiment, type ExperimentLogin, type ExperimentQuery } from "./experiment.js";
export type { LoginInfo } from "./login-info.js";
export type { LoginManager } from "./login-manager.js";
export type { Observer, ObserverService } from "./observers.js";
export { passwords, type Credential } from "./passwords.js";
export type { PropertyBag } from "./property-bag.js";
export { sdkRequire } from "./sdk-require.js";
export { loadXpcom, type Xpcom } from "./xpcom.js";
