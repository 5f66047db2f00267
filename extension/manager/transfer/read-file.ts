import type { ReadReply, ReadRequest } from "./reader-worker.js";

/** Reads a file in a worker, so that a large one leaves the page responsive. Once aborted, it never settles. */
export function readFile(request: ReadRequest, signal: AbortSignal): Promise<ReadReply> {
  const worker = new Worker("reader-worker.js");
  signal.addEventListener("abort", () => worker.terminate());
  return new Promise<ReadReply>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<ReadReply>) => resolve(data);
    worker.onerror = () => resolve({});
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}
