import { connectLogins, type LoginsError } from "webext-logins";
import { browser } from "wxt/browser";

connectLogins();

const form = document.querySelector("form")!;
const status = document.querySelector("[role=status]")!;

async function showAccounts(): Promise<void> {
  const accounts = await browser.logins.search({ httpRealm: "account" });
  status.textContent = `Accounts: ${accounts.map(({ username }) => username).join(", ") || "none"}`;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const field = (name: string): string => String(new FormData(form).get(name));
  browser.logins
    .store({ httpRealm: "account", username: field("username"), password: field("password") })
    .then(showAccounts, (error: LoginsError) => (status.textContent = error.message));
});

browser.logins.onCreated.addListener(showAccounts);
void showAccounts();
