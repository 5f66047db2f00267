// A stand-in for an OAuth provider and its API, on loopback. Each refresh token works once.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

/** The first access token is short-lived, so that the example has to refresh it at once. */
const FIRST_LIFETIME = 1;
const LIFETIME = 3600;

export async function startServer(port = 0) {
  const approvals = new Map();
  const accessTokens = new Set();
  const refreshTokens = new Set();
  const counts = { refreshes: 0 };

  function issue(seconds = FIRST_LIFETIME) {
    const tokens = { access_token: randomUUID(), refresh_token: randomUUID() };
    accessTokens.add(tokens.access_token);
    refreshTokens.add(tokens.refresh_token);
    return { ...tokens, token_type: "Bearer", expires_in: seconds };
  }

  function startDeviceGrant() {
    const code = randomUUID();
    approvals.set(code, false);
    return { device_code: code, verification_uri_complete: `${origin}/approve?code=${code}`, interval: 1 };
  }

  function approve(code) {
    if (!approvals.has(code)) return "This link has been used.";
    approvals.set(code, true);
    return "Approved. Now open <a href='/app'>the app</a>.";
  }

  function grant(fields) {
    if (fields.get("grant_type") === "refresh_token") {
      counts.refreshes++;
      return refreshTokens.delete(fields.get("refresh_token")) ? issue(LIFETIME) : { error: "invalid_grant" };
    }
    const code = fields.get("device_code");
    if (approvals.get(code) === false) return { error: "authorization_pending" };
    return approvals.delete(code) ? issue() : { error: "invalid_grant" };
  }

  async function answer(request) {
    const { pathname, searchParams } = new URL(request.url, origin);
    if (pathname === "/device") return startDeviceGrant();
    if (pathname === "/approve") return approve(searchParams.get("code"));
    if (pathname === "/token") return grant(new URLSearchParams(await text(request)));
    if (pathname !== "/me") return "<h1>A web page</h1>";
    const token = request.headers.authorization?.replace("Bearer ", "");
    return accessTokens.has(token) ? { name: "Ada" } : { error: "invalid_token" };
  }

  const server = createServer(async (request, response) => {
    const body = await answer(request);
    const isPage = typeof body === "string";
    response.writeHead(body.error ? 400 : 200, { "content-type": isPage ? "text/html" : "application/json" });
    response.end(isPage ? `<!doctype html>${body}` : JSON.stringify(body));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, counts, issue, close: () => server.close().closeAllConnections() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { origin } = await startServer(8080);
  console.log(`Sign in to ${origin} on the extension's options page.`);
}
