import { connectLogins } from "webext-logins";

const logins = connectLogins();

function type(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

async function fill(password, button) {
  const { form } = password;
  // Matching the action keeps the password out of a form that posts somewhere else.
  const action = new URL(form.getAttribute("action") || location.href, document.baseURI).href;
  const [login] = await logins.search({ origin: location.href, formActionOrigin: action, sortBy: "timeLastUsed" });
  if (!login) return void (button.textContent = "No saved login");
  const username = form.querySelector("input[type=text], input[type=email], input:not([type])");
  if (username) type(username, login.username);
  type(password, login.password);
  await logins.touch(login.id);
  button.textContent = "Filled";
}

for (const password of document.querySelectorAll("form input[type=password]")) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Fill" });
  button.addEventListener("click", (event) => {
    // The page's own scripts can click too.
    if (event.isTrusted) fill(password, button).catch((error) => (button.textContent = error.message));
  });
  password.after(button);
}
