/** An order of blank nodes that depends on what surrounds them rather than on their names. */
import { compareText, type Term } from '../../../lib/foreign.ts';
import { encodeValue } from '../store/values.ts';
import { isBlankName } from '../turtle/vocabulary.ts';
import type { Graph } from './graph.ts';

const ROUNDS = 4;

/** FNV-1a. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x1000193);
  return value >>> 0;
}

export function isBlank(term: Term): term is string {
  return typeof term === 'string' && isBlankName(term);
}

/** Each round mixes into a blank node's colour the colours of its neighbours. */
export function blankOrder(graph: Graph): (a: string, b: string) => number {
  let colours = new Map<string, number>();
  for (let round = 0; round < ROUNDS; round++) {
    const previous = colours;
    const next = (colours = new Map());
    const describe = (node: Term): string =>
      isBlank(node) ? String(previous.get(node)) : JSON.stringify(encodeValue(node));
    const mix = (node: string, text: string): unknown =>
      next.set(node, (next.get(node) ?? 0) + hash(text));
    for (const [subject, properties] of graph.subjects)
      for (const [predicate, objects] of properties)
        for (const object of objects) {
          if (isBlankName(subject)) mix(subject, `>${predicate} ${describe(object)}`);
          if (isBlank(object)) mix(object, `<${predicate} ${describe(subject)}`);
        }
  }
  return (a, b) => colours.get(a)! - colours.get(b)! || compareText(a, b);
}
