import { connectSecrets } from "webext-logins/secrets";

const CLIENT_ID = "oauth-example";
const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
/** A token that ends sooner than this is renewed first. */
const MARGIN = 30_000;

export const secrets = connectSecrets();

async function post(server, path, fields) {
  const body = new URLSearchParams({ client_id: CLIENT_ID, ...fields });
  const response = await fetch(new URL(path, server), { method: "POST", body });
  return response.json();
}

function toSession(server, answer) {
  if (answer.error) throw new Error(`The server answered ${answer.error}.`);
  const expiresAt = Date.now() + (answer.expires_in ?? 3600) * 1000;
  return { server, accessToken: answer.access_token, refreshToken: answer.refresh_token ?? null, expiresAt };
}

/** Signs in with OAuth's device grant. `showLink` gets the page on which the user approves. */
export async function signIn(server, showLink) {
  const device = await post(server, "/device");
  showLink(device.verification_uri_complete);
  let answer;
  do {
    await new Promise((resolve) => setTimeout(resolve, device.interval * 1000));
    answer = await post(server, "/token", { grant_type: DEVICE_GRANT, device_code: device.device_code });
  } while (answer.error === "authorization_pending");
  await secrets.set("session", toSession(server, answer));
}

/** A session whose token is good, or undefined. A refresh token works once, so callers take turns in `update`. */
export function freshSession() {
  return secrets.update("session", async (old) => {
    if (!old || old.expiresAt > Date.now() + MARGIN) return old;
    const answer = await post(old.server, "/token", { grant_type: "refresh_token", refresh_token: old.refreshToken });
    // The server has ended the session. Any other failure throws, which keeps it for another try.
    if (answer.error === "invalid_grant") return undefined;
    return toSession(old.server, { refresh_token: old.refreshToken, ...answer });
  });
}
