import { randomUUID } from "node:crypto";
import { LoginsError } from "../../logins/errors.js";
import type { Fields } from "../../logins/input.js";
import { MAX_HISTORY } from "../../logins/limits.js";
import { MapLoginSet } from "../../logins/login-set.js";
import { foldCollisions, merge } from "../../logins/merge.js";
import { changedRecord, newRecord, sameRecord } from "../../logins/record.js";
import type { LoginRecord } from "../../logins/types.js";
import { holdersOfKey } from "../../logins/write.js";
import type { Item } from "../keyring/secret-service.js";
import type { Changes } from "../sealed/log.js";
import { fingerprint, KEY_ATTRIBUTES, readAttributes, readPasswords, sameContent, toItem } from "./format.js";

const REST_OF_SECOND = 999;

/** What the items may still lack, because a mirror was cut off. */
export interface Backlog {
  /** Logins whose items may be behind, each with the state that its item had, or null if it had none. */
  bases: [id: string, base: LoginRecord | null][];
  /** Fingerprints of items that the file has taken account of, and that wait to be rewritten or removed. */
  outdated: string[];
}

export interface Scan {
  vault: string;
  logins: LoginRecord[];
  items: Item[];
  backlog: Backlog;
  /** Whether the items are known to descend from our last mirror. If not, a missing one says nothing. */
  isTrusted: boolean;
}

/** An item that the file has taken account of, and so may be overwritten. */
export interface KnownItem {
  item: Item;
  /** The login that it stands for. */
  id: string;
  /** That login as the item has it. */
  base: LoginRecord | null;
}

/** Works out what other programs did to the items. It writes nothing. */
export class Intake {
  readonly known: KnownItem[] = [];
  /** Items that make no valid login. They are left alone. */
  readonly unreadable: Item[] = [];
  /** Logins whose items were removed. */
  readonly lost: LoginRecord[] = [];
  readonly #scan: Scan;
  readonly #set: MapLoginSet;
  readonly #bases: Map<string, LoginRecord | null>;
  /** Logins that an item speaks for. A second item with such an id is a copy. */
  readonly #claimed = new Set<string>();
  /** Logins that have an item of any kind. */
  readonly #present = new Set<string>();
  readonly #now = Date.now();

  constructor(scan: Scan) {
    this.#scan = scan;
    this.#set = new MapLoginSet(scan.logins);
    this.#bases = new Map(scan.backlog.bases);
    const outdated = new Set(scan.backlog.outdated);
    const edited = scan.items.filter((item) => !this.#recognize(item, outdated));
    // The newest comes last, and so wins.
    edited.sort((a, b) => a.modified - b.modified);
    // Those with ids first, since one without is matched to the logins that are left.
    const withId = edited.filter(({ attributes }) => attributes.id);
    const withoutId = edited.filter(({ attributes }) => !attributes.id);
    const results = [...withId, ...withoutId].flatMap((item) => this.#takeIn(item));

    for (const login of scan.isTrusted ? scan.logins : []) {
      if (this.#present.has(login.id) || this.#bases.has(login.id)) continue;
      this.lost.push(login);
      this.#set.replace(login, null);
    }
    for (const login of results) foldCollisions(this.#set, login);
  }

  get logins(): LoginRecord[] {
    return this.#set.all();
  }

  get changes(): Changes {
    const before = new Map(this.#scan.logins.map((login) => [login.id, login]));
    return {
      logins: this.logins.filter((login) => login !== before.get(login.id)),
      removed: [...before.keys()].filter((id) => !this.#set.byId(id)),
    };
  }

  #recognize(item: Item, outdated: Set<string>): boolean {
    const { id = "" } = readAttributes(item);
    const login = this.#set.byId(id);
    if (login && sameContent(item, toItem(this.#scan.vault, login))) {
      this.#claimed.add(id);
      this.#know(item, id, login);
      return true;
    }
    if (!outdated.has(fingerprint(item))) return false;
    this.#know(item, id, this.#bases.get(id) ?? null);
    return true;
  }

  #know(item: Item, id: string, base: LoginRecord | null): void {
    this.#present.add(id);
    this.known.push({ item, id, base });
  }

  /** The login that an edited item used to stand for. */
  #ownerOf(item: Item): LoginRecord | undefined {
    const attributes = readAttributes(item);
    const { id } = attributes;
    if (id) return this.#claimed.has(id) ? undefined : (this.#bases.get(id) ?? this.#set.byId(id));
    // Storing over an item leaves it with only the attributes that were given.
    const orphans = this.#scan.logins.filter(
      (login) =>
        !this.#present.has(login.id) &&
        attributes.origin === login.origin &&
        KEY_ATTRIBUTES.every((name) => [undefined, login[name]].includes(attributes[name])),
    );
    return orphans.length === 1 ? (this.#bases.get(orphans[0]!.id) ?? orphans[0]) : undefined;
  }

  #takeIn(item: Item): LoginRecord[] {
    const owner = this.#ownerOf(item);
    if (owner) this.#present.add(owner.id);
    if (owner && !item.secret.length) {
      // gnome-keyring leaves an item so if it dies while making it. No login has an empty password.
      this.#know(item, owner.id, null);
      return [];
    }
    try {
      return owner ? this.#edit(item, owner) : this.#add(item);
    } catch (error) {
      if (!(error instanceof LoginsError)) throw error;
      this.unreadable.push(item);
      return [];
    }
  }

  /** A keyring keeps whole seconds. An edit counts from the end of its second, unless the item may be from a backup. */
  #timeOf({ modified }: Item): number {
    if (!modified) return this.#now;
    const time = this.#scan.isTrusted ? modified + REST_OF_SECOND : modified;
    return Math.min(this.#now, time);
  }

  #withPassword(login: LoginRecord, item: Item, key: Fields): LoginRecord {
    const time = this.#timeOf(item);
    const [password = "", other] = readPasswords(item, login);
    const record = changedRecord(login, { ...key, password }, time);
    if (other === undefined) return record;
    // The less likely reading goes after the replaced password, so that a wrong guess loses nothing.
    const history = record.history.toSpliced(1, 0, { password: other, replacedAt: time });
    return { ...record, history: history.slice(0, MAX_HISTORY) };
  }

  /** The login as it was last written to its item, or null if that is not known. */
  #baseOf(id: string): LoginRecord | null {
    if (this.#bases.has(id)) return this.#bases.get(id) ?? null;
    if (!this.#scan.isTrusted) return null;
    return this.#set.byId(id) ?? null;
  }

  #edit(item: Item, owner: LoginRecord): LoginRecord[] {
    const { id } = owner;
    const ours = this.#set.byId(id) ?? null;
    const base = this.#baseOf(id);
    const edited = this.#withPassword(owner, item, keyFields(item, owner));
    const theirs = base ? edited : this.#withoutAncestor(edited, owner, item);
    const merged = base === ours ? [theirs] : merge(base, ours, theirs, randomUUID);
    const [kept, forked] = merged;
    if (!sameRecord(ours, kept!)) this.#set.replace(ours, kept!);
    if (forked) this.#set.replace(null, forked);
    this.#claimed.add(id);
    this.#know(item, id, theirs);
    return merged;
  }

  /** The item's password is not known to have replaced ours, so it claims no history that ours may contradict. */
  #withoutAncestor(edited: LoginRecord, owner: LoginRecord, item: Item): LoginRecord {
    const isSamePassword = edited.password === owner.password;
    return {
      ...edited,
      timePasswordChanged: isSamePassword ? owner.timePasswordChanged : this.#timeOf(item),
      history: this.#set.byId(owner.id) ? [] : owner.history,
    };
  }

  #add(item: Item): LoginRecord[] {
    const { id } = readAttributes(item);
    const isNewId = !!id && !this.#set.byId(id);
    const fields = { ...keyFields(item), id: isNewId ? id : undefined, password: readPasswords(item)[0] };
    let record = newRecord(fields, "", this.#timeOf(item));
    const [holder = null, second] = holdersOfKey(this.#set, record);
    if (second) throw new LoginsError("duplicate", "The item's key matches several logins.");
    const updated = isNewId ? null : holder;
    if (updated) record = this.#withPassword(updated, item, {});
    if (!sameRecord(updated, record)) this.#set.replace(updated, record);
    this.#claimed.add(record.id);
    this.#know(item, record.id, record);
    return [record];
  }
}

/** The primary key that an item gives. What it leaves out is as in `previous`, or blank. */
function keyFields(item: Item, previous?: LoginRecord): Fields {
  const attributes = readAttributes(item);
  const { origin = previous?.origin, username = previous?.username ?? "", httpRealm, formActionOrigin } = attributes;
  if (httpRealm !== undefined || formActionOrigin !== undefined) {
    return { origin, username, httpRealm: httpRealm ?? null, formActionOrigin: formActionOrigin ?? null };
  }
  return previous ? { origin, username } : { origin, username, formActionOrigin: "" };
}
