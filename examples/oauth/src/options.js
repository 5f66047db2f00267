import { secrets, signIn } from "./session.js";

const form = document.querySelector("form");
const link = document.querySelector("a");
const output = document.querySelector("output");

function showSession(session) {
  output.textContent = session ? "Signed in." : "Signed out.";
}

function showError(error) {
  output.textContent = error.message;
}

function showLink(url) {
  link.href = url;
  link.hidden = false;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await signIn(form.server.value, showLink).catch(showError);
  link.hidden = true;
});
form.signOut.addEventListener("click", () => secrets.remove("session").catch(showError));

secrets.watch("session", showSession);
secrets.get("session").then(showSession, showError);
