// Compares two results of dump.pl, allowing the differences that docs/markup.md lists.
import { isDeepStrictEqual } from 'node:util';

const shown = (value) => JSON.stringify(value)?.slice(0, 160);

function attributesDiffer(ours, theirs, lostAttributes, corrections) {
  const kept = theirs.map((pair) => pair['=']);
  const all = ours.map((pair) => pair['=']);
  for (const [index, [name, value]] of kept.entries()) {
    const isBadNumber = value === 0 && all[index]?.[0] === name && !/^\d+$/.test(all[index][1]);
    if (isBadNumber) corrections.add('with a bad NUMBER kept');
    else if (!isDeepStrictEqual(all[index], [name, value])) return true;
  }
  if (all.length === kept.length) return false;
  corrections.add('with lost attributes kept');
  return !lostAttributes;
}

/** Describes the first difference that is no correction, and adds those that are to the set. */
export function firstDifference([ourNodes], [theirNodes, messages], corrections) {
  const lostAttributes = messages.some(([, , text]) => text.startsWith('Bad attribute list'));
  if (ourNodes.length === 0 && shown(theirNodes).includes('representation_error')) {
    corrections.add('with empty input read as []');
    return undefined;
  }
  const pending = [[ourNodes, theirNodes, '']];
  for (const [ours, theirs, path] of pending) {
    for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
      const [own, other] = [ours[i], theirs[i]];
      const mismatch = (a, b) => `at ${path}/${i}, ${shown(a)} where swipl has ${shown(b)}`;
      if (own?.element === undefined || other?.element === undefined) {
        if (!isDeepStrictEqual(own, other)) return mismatch(own, other);
        continue;
      }
      const [[name, attributes, nodes], [otherName, otherAttributes, otherNodes]] = [
        own.element,
        other.element,
      ];
      if (!isDeepStrictEqual(name, otherName)) return mismatch(name, otherName);
      if (attributesDiffer(attributes, otherAttributes, lostAttributes, corrections))
        return mismatch(attributes, otherAttributes);
      pending.push([nodes, otherNodes, `${path}/${name[':']?.[1] ?? name}`]);
    }
  }
  return undefined;
}
