// Chromium's worker loads the library here. Firefox loads it from the manifest's `scripts`.
globalThis.importScripts?.("webext-logins.js");

const logins = globalThis.webextLogins.installLogins();
const TOKEN = { httpRealm: "api", username: "" };

/** Earlier versions kept the token in storage.local. It is removed there only once the vault has it. */
async function moveOldToken() {
  const { token } = await chrome.storage.local.get("token");
  if (!token) return;
  try {
    await logins.create({ ...TOKEN, password: token });
  } catch (error) {
    // The vault's token is the newer one.
    if (error.code !== "duplicate") throw error;
  }
  await chrome.storage.local.remove("token");
}

const moved = moveOldToken();

async function askServer() {
  await moved;
  const [login] = await logins.search(TOKEN);
  const { server } = await chrome.storage.local.get("server");
  if (!login || !server) return "Save a server and a token first.";
  const response = await fetch(new URL("/me", server), { headers: { Authorization: `Bearer ${login.password}` } });
  return response.ok ? `Signed in as ${await response.text()}.` : `The server answered ${response.status}.`;
}

chrome.runtime.onMessage.addListener((message, _sender, respond) => {
  if (message !== "check") return;
  askServer().then(respond, (error) => respond(error.message));
  return true;
});
