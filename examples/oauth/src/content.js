// This script has neither the library nor the token. The background makes the request.
chrome.runtime.sendMessage("greeting").then((text) => {
  const line = document.createElement("p");
  line.id = "greeting";
  line.textContent = text;
  document.body.append(line);
});
