const secrets = globalThis.webextLogins.connectSecrets();
const form = document.querySelector("form");
const output = document.querySelector("output");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await secrets.set("token", form.token.value);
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
