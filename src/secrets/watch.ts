import type { Logins } from "../logins/api.js";
import { SECRET_REALM } from "../logins/reserved.js";
import type { Login } from "../logins/types.js";
import { checkType } from "./check-type.js";
import { fromPassword } from "./encoding.js";
import { readPassword } from "./secret-logins.js";
import type { Surroundings } from "./types.js";

/** Follows one secret through the logins' events, and reads it again when some were missed. */
export function watch(
  logins: Logins,
  surroundings: Surroundings,
  username: string,
  listener: (value: unknown) => unknown,
): () => void {
  checkType(listener, "listener", "function");
  /** The last password seen, undefined for none, or null until that is known. */
  let known: string | undefined | null = null;
  /** The login that the last event was about. */
  let knownId: string | undefined;
  let eventCount = 0;
  let isBehind = false;
  let isStopped = false;

  async function tell(password?: string): Promise<void> {
    known = password;
    if (!isStopped) await listener(fromPassword(password));
  }

  async function catchUp(): Promise<void> {
    const countBefore = eventCount;
    const wasBehind = isBehind;
    // A locked vault cannot be read. Its next change of status brings another try.
    const password = await readPassword(logins, username).catch(() => null);
    if (password === null) return;
    const mustTell = wasBehind && password !== known;
    if (wasBehind) isBehind = false;
    // An event that came during the read has told of a newer value.
    if (eventCount !== countBefore) return;
    known = password;
    if (mustTell) await tell(password);
  }

  async function onWrite(next?: Login, previous?: Login): Promise<void> {
    const isNamed = (login?: Login): boolean => login?.httpRealm === SECRET_REALM && login.username === username;
    if (!isNamed(next) && !isNamed(previous)) return;
    const id = await addonId;
    // A keyring vault that is shared may hold another extension's secret of this name.
    const isOurs = (login?: Login): login is Login => isNamed(login) && (!id || login?.origin === `addon:${id}`);

    if (isOurs(next)) {
      knownId = next.id;
      if (isNamed(previous) && previous?.password === next.password) return;
    } else if (!isOurs(previous) || (knownId ?? previous.id) !== previous.id) {
      // When two devices have each made this secret, a sync removes one login and the other lives on.
      return;
    }
    eventCount++;
    await tell(isOurs(next) ? next.password : undefined);
  }

  function onMissed(): Promise<void> {
    isBehind = true;
    knownId = undefined;
    return catchUp();
  }

  const onRemoved = (login: Login): Promise<void> => onWrite(undefined, login);

  async function onStatusChanged(): Promise<void> {
    if (isBehind) await catchUp();
  }

  function subscribe(action: "addListener" | "removeListener"): void {
    logins.onCreated[action](onWrite);
    logins.onChanged[action](onWrite);
    logins.onRemoved[action](onRemoved);
    logins.onMissed[action](onMissed);
    logins.onStatusChanged[action](onStatusChanged);
  }

  subscribe("addListener");
  const addonId = surroundings.addonId().catch(() => {});
  void catchUp();

  return () => {
    isStopped = true;
    subscribe("removeListener");
  };
}
