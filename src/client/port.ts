import { PORT_NAME, type BackgroundMessage } from "../protocol/page.js";
import { partJoiner } from "../protocol/parts.js";

/** Opens a port to the background. `onClose` gets the browser's error, if nothing listened or the other end crashed. */
export function openPort(
  runtime: typeof chrome.runtime,
  onMessage: (message: BackgroundMessage) => void,
  onClose?: (error: unknown) => void,
): chrome.runtime.Port {
  const port = runtime.connect({ name: PORT_NAME });
  const join = partJoiner();
  port.onMessage.addListener((part) => {
    // The extension's own onConnect listeners may have this port too, and post anything to it.
    if (typeof part?.part !== "string") return;
    const message = join(part);
    if (message) onMessage(message);
  });
  port.onDisconnect.addListener(() => {
    // Chromium logs an error that is not read. Firefox has it on the port.
    const error = runtime.lastError ?? (port as { error?: unknown }).error;
    onClose?.(error);
  });
  return port;
}
