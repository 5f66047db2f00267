import { asHostError } from "../errors.js";
import { KeyringConnection } from "./connection.js";
import type { Attributes, Item } from "./secret-service.js";

/** Reads any program's items, in every collection. For commands that the user runs: the host does not bundle it. */
export async function searchKeyring(attributes: Attributes, { prompt = false } = {}): Promise<Item[]> {
  const connection = new KeyringConnection();
  try {
    const service = await connection.service();
    const items = await service.search(attributes, { prompt });
    if (items.length || !(await service.findCollection("default"))) return items;
    // KeePassXC answers with nothing while it is locked.
    await service.openCollection("default", { prompt });
    return await service.search(attributes, { prompt });
  } catch (error) {
    throw asHostError(error);
  } finally {
    connection.close();
  }
}
