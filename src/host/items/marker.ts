/**
 * The marker item holds `id:generation`, and each mirror that writes raises the generation. So a keyring that was wiped
 * has no marker, and one restored from a backup has an old one.
 */
export interface Marker {
  id: string;
  generation: number;
}

export function formatMarker({ id, generation }: Marker): string {
  return `${id}:${generation}`;
}

/** Undefined unless the items beside this marker descend from the mirror that the sealed file noted. */
export function readTrustedMarker(text: string | undefined, noted: Marker | undefined): Marker | undefined {
  const [id, number] = text?.split(":") ?? [];
  const generation = Number(number);
  return noted && id === noted.id && generation >= noted.generation ? { id, generation } : undefined;
}
