// Chromium's worker loads the library here. Firefox loads it from the manifest's `scripts`.
globalThis.importScripts?.("webext-logins.js");

const { installLogins, connectSecrets } = globalThis.webextLogins;
const secrets = connectSecrets(installLogins());

// Earlier versions kept the token in storage.local. This context's calls on "token" wait for the move.
secrets.migrate({ from: "local", keys: ["token"] }).catch(console.error);

async function askServer() {
  const token = await secrets.get("token");
  const { server } = await chrome.storage.local.get("server");
  if (!token || !server) return "Save a server and a token first.";
  const response = await fetch(new URL("/me", server), { headers: { Authorization: `Bearer ${token}` } });
  return response.ok ? `Signed in as ${await response.text()}.` : `The server answered ${response.status}.`;
}

chrome.runtime.onMessage.addListener((message, _sender, respond) => {
  if (message !== "check") return;
  askServer().then(respond, (error) => respond(error.message));
  return true;
});
