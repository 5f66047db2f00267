import { connectLogins } from "../client/connect.js";
import type { Logins } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";
import { LoginInfo } from "./login-info.js";
import { LoginManager } from "./login-manager.js";
import { ObserverService } from "./observers.js";
import { PropertyBag } from "./property-bag.js";

/** Each interface, and a member by which `instanceof` knows it. */
const INTERFACES = {
  nsISupports: "QueryInterface",
  nsILoginManager: "addLogin",
  nsILoginInfo: "matches",
  nsILoginMetaInfo: "timesUsed",
  nsIPropertyBag: "getProperty",
  nsIPropertyBag2: "getProperty",
  nsIWritablePropertyBag: "setProperty",
  nsIWritablePropertyBag2: "setProperty",
  nsIObserverService: "addObserver",
  nsIObserver: "observe",
  nsIArray: "queryElementAt",
  nsISupportsString: "data",
};

interface Interface {
  name: string;
  [Symbol.hasInstance](value: unknown): boolean;
}

interface Factory<Instance> {
  getService(wanted?: Interface): Instance;
  createInstance(wanted?: Interface): Instance;
}

interface Instances {
  "@mozilla.org/login-manager;1": LoginManager;
  "@mozilla.org/login-manager/loginInfo;1": LoginInfo;
  "@mozilla.org/hash-property-bag;1": PropertyBag;
  "@mozilla.org/observer-service;1": ObserverService;
}

/** Works with and without `new`. */
interface Constructor<Instance> {
  new (...args: unknown[]): Instance;
  (...args: unknown[]): Instance;
}

/** The parts of XPCOM that login code uses. */
export interface Xpcom {
  Components: {
    classes: { [Id in keyof Instances]: Factory<Instances[Id]> };
    interfaces: Record<keyof typeof INTERFACES, Interface>;
    Constructor: new <Id extends keyof Instances>(
      contractId: Id,
      wanted?: Interface | string,
      initializer?: string,
    ) => Constructor<Instances[Id]>;
    utils: {
      /** Knows only `Services.jsm`. It sets `Services` on `scope`, or else on the global object. */
      import(url: string, scope?: object): Pick<Xpcom, "Services">;
      reportError(error: unknown): void;
    };
  };
  Services: { logins: LoginManager; obs: ObserverService };
}

function unsupported(what: string): LoginsError {
  return new LoginsError("unsupported", `${what} is not available. loadXpcom() has only what login code needs.`);
}

function factory<Instance>(make: () => Instance): Factory<Instance> {
  return { getService: make, createInstance: make };
}

function createXpcom(api: Logins): Xpcom {
  const obs = new ObserverService();
  const Services = { logins: new LoginManager(api, obs), obs };
  const classes = {
    "@mozilla.org/login-manager;1": factory(() => Services.logins),
    "@mozilla.org/login-manager/loginInfo;1": factory(() => new LoginInfo()),
    "@mozilla.org/hash-property-bag;1": factory(() => new PropertyBag()),
    "@mozilla.org/observer-service;1": factory(() => obs),
  };
  const interfaces = Object.entries(INTERFACES).map(([name, member]) => [
    name,
    { name, [Symbol.hasInstance]: (value: unknown) => member in Object(value) },
  ]);

  function Constructor(contractId: keyof Instances, _wanted?: unknown, initializer?: string): unknown {
    if (!Object.hasOwn(classes, contractId)) throw unsupported(contractId);
    return function (...args: unknown[]): object {
      const instance = classes[contractId].createInstance();
      if (initializer) Reflect.apply(Reflect.get(instance, initializer), instance, args);
      return instance;
    };
  }

  return {
    Services,
    Components: {
      classes,
      interfaces: Object.fromEntries(interfaces),
      Constructor: Constructor as unknown as Xpcom["Components"]["Constructor"],
      utils: {
        import(url, scope) {
          if (url !== "resource://gre/modules/Services.jsm") throw unsupported(url);
          Object.assign(scope ?? globalThis, { Services });
          return { Services };
        },
        reportError: (error) => console.error(error),
      },
    },
  };
}

const loaded = new WeakMap<Logins, Xpcom>();

/**
 * Reads the vault into memory, and gives the `Components` and `Services` that login code uses. Every call in a context
 * gives the same objects, freshly filled. In the background, call `installLogins` first.
 *
 * @throws `unsupported` if no background answers, `storage` or `corrupt`. A locked vault is no error: it reads as empty.
 * @example
 * const { Services } = await loadXpcom();
 * const found = Services.logins.findLogins("https://example.com", "", null);
 */
export async function loadXpcom(): Promise<Xpcom> {
  const api = connectLogins();
  const xpcom = loaded.get(api) ?? createXpcom(api);
  loaded.set(api, xpcom);
  await LoginManager.load(xpcom.Services.logins);
  return xpcom;
}
