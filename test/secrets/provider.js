import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** The token endpoint that Supabase's client and an OAuth client both expect. Each refresh token works once. */
export async function startProvider() {
  const issued = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const fields = body.startsWith("{") ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const isGranted = fields.password === "correct" || fields.refresh_token === issued.at(-1)?.refresh_token;
    const tokens = { access_token: randomUUID(), refresh_token: randomUUID(), token_type: "bearer", expires_in: 3600 };
    if (request.url.includes("/logout")) return response.writeHead(204).end();
    response.writeHead(isGranted ? 200 : 400, { "content-type": "application/json" });
    if (isGranted) issued.push(tokens);
    response.end(JSON.stringify(isGranted ? { ...tokens, user: { id: "ada" } } : { error: "invalid_grant" }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, issued, close: () => server.close().closeAllConnections() };
}
