import { connectLogins } from "webext-logins";

/** Set by the build. */
declare const HEARTBEAT_URL: string;

// A page that stays open and listens is the likeliest thing to keep a background awake.
const logins = connectLogins();
logins.onChanged.addListener(() => {});
void logins.sync().then(() => fetch(`${HEARTBEAT_URL}/synced`, { mode: "no-cors" }));
