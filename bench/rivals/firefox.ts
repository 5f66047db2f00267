import type { Login } from "../../src/logins/types.js";
import { storageTasks } from "../extension/storage-tasks.js";
import type { Store } from "../extension/store.js";
import { entryAt, type Entry } from "../logins.js";

// This runs with the browser's privileges, in the scope that test/support/firefox-reference.js gives.
declare const loginInfo: (entry: Entry) => LoginInfo;
declare const Ci: { nsILoginMetaInfo: unknown };
declare const LoginHelper: { newPropertyBag(fields: object): unknown };
declare const Services: {
  logins: {
    addLogins(logins: LoginInfo[]): Promise<unknown>;
    addLoginAsync(login: LoginInfo): Promise<LoginInfo>;
    getAllLogins(): Promise<LoginInfo[]>;
    searchLoginsAsync(query: object): Promise<LoginInfo[]>;
    modifyLoginAsync(login: Login, changes: unknown): Promise<void>;
    removeLoginAsync(login: Login): Promise<void>;
    removeAllLoginsAsync(): Promise<void>;
  };
  obs: {
    addObserver(observer: () => void, topic: string): void;
    removeObserver(observer: () => void, topic: string): void;
    notifyObservers(subject: null, topic: string): void;
  };
};

/** It has a login's fields, with `guid` for `id`. */
interface LoginInfo extends Login {
  guid: string;
  QueryInterface(type: unknown): LoginInfo;
}

const { logins, obs } = Services;

function toInfo(entry: Entry): LoginInfo {
  const { timeCreated, timeLastUsed, timePasswordChanged, timesUsed } = entry;
  const info = loginInfo(entry).QueryInterface(Ci.nsILoginMetaInfo);
  return Object.assign(info, { timeCreated, timeLastUsed, timePasswordChanged, timesUsed });
}

const store: Store = {
  import: (entries) => logins.addLogins(entries.map(toInfo)),
  list: () => logins.getAllLogins(),
  find: (origin) => logins.searchLoginsAsync({ origin }),
  get: async (guid) => (await logins.searchLoginsAsync({ guid }))[0],
  create: (entry) => logins.addLoginAsync(toInfo(entry)),
  update: (login, password) => logins.modifyLoginAsync(login, LoginHelper.newPropertyBag({ password })),
  remove: (login) => logins.removeLoginAsync(login),
};

export const tasks = storageTasks(
  async () => store,
  () => logins.removeAllLoginsAsync(),
);

tasks.idOf = async (held, index) => {
  const { origin, username } = entryAt(held, index);
  const found = await logins.searchLoginsAsync({ origin });
  return found.find((login) => login.username === username)!.QueryInterface(Ci.nsILoginMetaInfo).guid;
};

/** Firefox saves some time after a write has settled. This saves now, so that it is not during another's turn. */
export function saveAndReload(): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      obs.removeObserver(done, "passwordmgr-storage-replace-complete");
      resolve();
    };
    obs.addObserver(done, "passwordmgr-storage-replace-complete");
    obs.notifyObservers(null, "passwordmgr-storage-replace");
  });
}
