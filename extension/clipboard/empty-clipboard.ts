// `navigator.clipboard` needs the focus, which an offscreen document never has.
addEventListener("copy", (event) => {
  event.clipboardData?.setData("text/plain", "");
  event.preventDefault();
});
document.execCommand("copy");
