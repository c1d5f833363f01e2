/** The starting points and all that their successors lead to, however they loop. */
export function reachable<Item>(
  starts: Iterable<Item>,
  successorsOf: (item: Item) => Iterable<Item>,
): Set<Item> {
  const found = new Set(starts);
  for (const item of found) for (const next of successorsOf(item)) found.add(next);
  return found;
}
