const { connectSecrets, defineLoginsElements } = globalThis.webextLogins;
const secrets = connectSecrets();
const gate = document.querySelector("logins-gate");
const input = document.querySelector("input");
const show = (key = "") => (input.value = key);

defineLoginsElements();
gate.addEventListener("logins-open", () => secrets.get("apiKey").then(show));
gate.addEventListener("logins-close", () => show(""));
secrets.watch("apiKey", show);
input.addEventListener("change", () => secrets.set("apiKey", input.value).catch(alert));
