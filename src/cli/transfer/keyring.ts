import { isUtf8 } from "node:buffer";
import { searchKeyring } from "../../host/index.js";
import { Collector } from "../../transfer/collector.js";
import type { Entry } from "../../transfer/entry.js";
import type { ReadResult } from "../../transfer/index.js";

type Attributes = Record<string, string | undefined>;

const GNOME_WEB = "org.epiphany.FormPassword";
/** libgnome-keyring wrote no schema name, and gnome-keyring may then supply the generic one. */
const NETWORK_SCHEMAS = [undefined, "org.gnome.keyring.NetworkPassword", "org.freedesktop.Secret.Generic"];

function gnomeWebEntry(attributes: Attributes): Entry {
  return {
    urls: [attributes.uri],
    id: attributes.id,
    formActionOrigin: attributes.target_origin,
    username: attributes.username,
    usernameField: attributes.form_username,
    passwordField: attributes.form_password,
  };
}

/** For HTTP authentication, `domain` is the realm. Port 0 is the default port. */
function networkEntry({ protocol, server = "", port, user, domain }: Attributes): Entry {
  const isBareIpv6 = /:.*:/.test(server) && !server.startsWith("[");
  const host = isBareIpv6 ? `[${server}]` : server;
  const authority = Number(port) ? `${host}:${port}` : host;
  const url = server.includes("://") ? server : `${protocol}://${authority}`;
  return { urls: [url], username: user, httpRealm: domain };
}

/** Asks the Secret Service only for web passwords: other programs' secrets are not searched for. */
export async function readKeyring(): Promise<ReadResult> {
  const search = (attributes: Record<string, string>): ReturnType<typeof searchKeyring> =>
    searchKeyring(attributes, { prompt: true });
  const forms = await search({ "xdg:schema": GNOME_WEB });
  const secure = await search({ protocol: "https" });
  const plain = await search({ protocol: "http" });
  const network = [...secure, ...plain].filter(
    ({ attributes }) => attributes.server && NETWORK_SCHEMAS.includes(attributes["xdg:schema"]),
  );
  // Of two items for one login, the import keeps the first. That should be the later one.
  const items = [...forms, ...network].sort((a, b) => b.modified - a.modified || a.label.localeCompare(b.label));

  const collector = new Collector();
  items.forEach(({ label, attributes, secret, created, modified }, index) => {
    const entry = attributes["xdg:schema"] === GNOME_WEB ? gnomeWebEntry(attributes) : networkEntry(attributes);
    collector.add(index + 1, {
      ...entry,
      leftOut: isUtf8(secret) ? undefined : "Its secret is not text.",
      title: label,
      password: secret.toString(),
      timeCreated: created,
      timePasswordChanged: modified,
    });
  });
  return collector.finish("secret-service");
}
