import type { ReadResult } from "webext-logins/transfer";
import { t } from "../../shared/text.js";
import type { ReadReply, ReadRequest } from "./reader-worker.js";

/** Reads a file in a worker, so that a large one leaves the page responsive. Once aborted, it never settles. */
export function readFile(request: ReadRequest, signal: AbortSignal): Promise<ReadResult> {
  const worker = new Worker("reader-worker.js");
  signal.addEventListener("abort", () => worker.terminate());
  return new Promise<ReadResult>((resolve, reject) => {
    worker.onmessage = ({ data: { result, refusal } }: MessageEvent<ReadReply>) =>
      result ? resolve(result) : reject(new Error(refusal ?? t("readFailed")));
    worker.onerror = () => reject(new Error(t("readFailed")));
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}
