const logins = globalThis.webextLogins.connectLogins();
const form = document.querySelector("form");
const output = document.querySelector("output");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    // With no origin, the login is the extension's own.
    await logins.store({ httpRealm: "api", username: "", password: form.token.value });
    await chrome.storage.local.set({ server: form.server.value });
    form.token.value = "";
    output.textContent = "Saved.";
  } catch (error) {
    output.textContent = error.message;
  }
});

form.check.addEventListener("click", async () => {
  output.textContent = await chrome.runtime.sendMessage("check");
});
