/** The XML of a workbook, by local names: its writers differ in their prefixes. */
import { Compound, Cons, type Term } from '../../../../lib/foreign.ts';
import { TreeBuilder } from '../../../markup/index.ts';
import { PlainXml } from '../formats/plain-xml.ts';
import { Lines } from '../lines.ts';

const isNamed = (written: Term, name: string): boolean =>
  written === name || (written as string).slice((written as string).indexOf(':') + 1) === name;

/** Builds the trees of these elements alone, one at a time. */
export function* elementsNamed(
  text: string,
  name: string,
  fault: () => Error,
): Generator<Compound, void> {
  let tree: TreeBuilder | undefined;
  let depth = 0;
  const reader = new PlainXml(new Lines(text), '', {
    begin(tag, attributes) {
      if (depth === 0 && !isNamed(tag, name)) return;
      depth++;
      (tree ??= new TreeBuilder()).begin(tag, attributes, undefined);
    },
    add: (node) => tree?.add(node),
    end() {
      if (depth === 0) return;
      depth--;
      tree!.end();
    },
  });
  while (!reader.isAtEnd) {
    if (!reader.step()) throw fault();
    if (tree === undefined || depth > 0) continue;
    yield (tree.nodes as Cons).head as Compound;
    tree = undefined;
  }
  if (!reader.isComplete) throw fault();
}

export function children(element: Compound, name: string): Compound[] {
  const found: Compound[] = [];
  for (let cell = element.third; cell instanceof Cons; cell = cell.tail)
    if (cell.head instanceof Compound && isNamed(cell.head.first, name)) found.push(cell.head);
  return found;
}

export function attribute(element: Compound, name: string): string | undefined {
  for (let cell = element.second; cell instanceof Cons; cell = cell.tail) {
    const { first, second } = cell.head as Compound;
    if (isNamed(first, name) && !(first as string).startsWith('xmlns:')) return second as string;
  }
  return undefined;
}

export function textIn({ third }: Compound): string {
  return third instanceof Cons && typeof third.head === 'string' ? third.head : '';
}
