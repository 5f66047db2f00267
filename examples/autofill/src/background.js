import { installLogins } from "webext-logins/background";

const logins = installLogins({ contentScripts: "same-origin" });

/** A request that is challenged again was given a wrong password. It is left to the browser's own prompt. */
const answered = new Set();

async function answer({ requestId, url, realm, isProxy }) {
  // For a proxy's challenge, `url` is still the site's, whose password the proxy must not get.
  if (isProxy || answered.has(requestId)) return {};
  answered.add(requestId);
  const [login] = await logins.search({ origin: url, httpRealm: realm ?? "", sortBy: "timeLastUsed" });
  if (!login) return {};
  await logins.touch(login.id);
  return { authCredentials: { username: login.username, password: login.password } };
}

const filter = { urls: chrome.runtime.getManifest().host_permissions };
chrome.webRequest.onAuthRequired.addListener(
  (details, respond) => void answer(details).then(respond, () => respond({})),
  filter,
  ["asyncBlocking"],
);
for (const event of [chrome.webRequest.onCompleted, chrome.webRequest.onErrorOccurred]) {
  event.addListener(({ requestId }) => void answered.delete(requestId), filter);
}
