/** Each round starts with another item, so that none always follows the same one. */
export function inTurn<Item>(items: Item[], round: number): Item[] {
  const start = round % items.length;
  const turned = [...items.slice(start), ...items.slice(0, start)];
  return round % 2 ? turned.reverse() : turned;
}
