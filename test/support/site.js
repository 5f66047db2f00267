import { once } from "node:events";
import { createServer } from "node:http";

/** Serves pages on loopback, under two origins. */
export async function startSite() {
  const pages = [];
  const server = createServer((request, response) => {
    const { html = "", headers } = pages[Number(request.url.slice(1))] ?? {};
    response.writeHead(200, { "content-type": "text/html; charset=utf-8", ...headers });
    response.end(`<!doctype html>${html}`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    origin,
    otherOrigin: origin.replace("127.0.0.1", "localhost"),
    /** Gives the URL of a new page. */
    page: (html = "", { origin: at = origin, headers } = {}) => `${at}/${pages.push({ html, headers }) - 1}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
