import { installLogins } from "webext-logins/background";
import { freshSession } from "./session.js";

installLogins();

async function greeting() {
  const session = await freshSession();
  if (!session) return "Signed out.";
  const headers = { Authorization: `Bearer ${session.accessToken}` };
  const response = await fetch(new URL("/me", session.server), { headers });
  if (!response.ok) return `The server answered ${response.status}.`;
  const { name } = await response.json();
  return `Hello, ${name}.`;
}

// A content script asks for a result, and chooses no URL: a web page that took it over could send the token anywhere.
chrome.runtime.onMessage.addListener((message, _sender, respond) => {
  if (message !== "greeting") return;
  greeting().then(respond, () => respond("That did not work. Try again later."));
  return true;
});
