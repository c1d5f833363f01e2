/** Hashes of terms. They are stable between runs, but are not the numbers that SWI-Prolog gives. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import {
  Heap,
  isListCell,
  isVariableCell,
  onCells,
  smallCell,
  type Cell,
} from '../../engine/machine/heap.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { instantiationError, typeError } from '../../terms/errors.ts';
import { numberText } from '../../terms/text.ts';
import { CONS, isNumber, Str, type Atomic } from '../../terms/types.ts';
import { isGround, UNWATCHED_STEPS } from '../../terms/walk.ts';

const CYCLIC_DEPTH = 4;
const STEPS_PER_POLL = 1 << 16;
const COMPOUND_KINDS = Array.from({ length: 16 }, (_, arity) => `f${arity} `);

/** Gets the text of each node, in two parts. */
interface Listener {
  add(kind: string, text: string): void;
}

/** What a variable is to a walk: its end, a node, or a node that must be plain. */
type Variables = 'stop' | 'any' | 'plain';

function describeAtomic(term: Atomic, listener: Listener): void {
  if (typeof term === 'string') listener.add('a', term);
  else if (isNumber(term)) listener.add('n', numberText(term));
  else if (term instanceof Str) listener.add('s', term.text);
  else listener.add('b', term.toString());
}

/** Describes the nodes down to `depth`, from the left. It works on cells, since views would take longer. */
function describe(
  heap: Heap,
  root: Cell,
  depth: number,
  variables: Variables,
  listener: Listener,
): 'whole' | 'variable' | 'cycle' {
  const cells = [root];
  const levels = [0];
  let numbers: Map<Cell, number> | undefined;
  // Brent's method: a cycle soon leads from some compound that is still open back to it.
  let open: Cell | undefined;
  let openAt = 0;
  for (let steps = 1; cells.length > 0; steps++) {
    const cell = cells.pop()!;
    const level = levels.pop()! + 1;
    if (cells.length < openAt || (steps & (steps - 1)) === 0) {
      open = cell;
      openAt = cells.length;
    } else if (cell === open && (depth === Infinity || steps > UNWATCHED_STEPS)) return 'cycle';
    if (steps % STEPS_PER_POLL === 0) heap.poll();
    if (level > depth) continue;
    if (isVariableCell(cell)) {
      if (variables === 'stop') return 'variable';
      if (variables === 'plain' && heap.isAttributed(cell)) throw instantiationError();
      if (!(numbers ??= new Map()).has(cell)) numbers.set(cell, numbers.size);
      listener.add('v', String(numbers.get(cell)));
    } else if (isListCell(cell)) {
      listener.add(COMPOUND_KINDS[2]!, CONS.name);
      cells.push(heap.tail(cell), heap.head(cell));
      levels.push(level, level);
    } else if (heap.isStructure(cell)) {
      const { arity, name } = heap.functorOf(cell);
      listener.add(COMPOUND_KINDS[arity] ?? `f${arity} `, name);
      for (let i = arity - 1; i >= 0 && level < depth; i--) {
        cells.push(heap.field(cell, i));
        levels.push(level);
      }
    } else describeAtomic(heap.termOf(cell) as Atomic, listener);
  }
  return 'whole';
}

function absorbed(word: number, unit: number): number {
  const mixed = Math.imul(word ^ unit, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) ^ (mixed >>> 13) ^ unit;
}

class Hash implements Listener {
  word = 0x9e3779b9 | 0;

  add(kind: string, text: string): void {
    let { word } = this;
    for (let i = 0; i < kind.length; i++) word = absorbed(word, kind.charCodeAt(i));
    for (let i = 0; i < text.length; i++) word = absorbed(word, text.charCodeAt(i));
    this.word = absorbed(word, 0x10000 + kind.length + text.length);
  }
}

/** The input of variant_sha1/2. The lengths keep it unambiguous. */
class Description implements Listener {
  text = '';

  add(kind: string, text: string): void {
    this.text += `${kind.length + text.length}:${kind}${text}`;
  }
}

/** False if it has stopped at a variable. */
function describeAcyclic(...args: Parameters<typeof describe>): boolean {
  const outcome = describe(...args);
  if (outcome === 'cycle') throw typeError('acyclic_term', args[0].termOf(args[1]));
  return outcome === 'whole';
}

/** A cyclic term is hashed by its top levels, which equal terms share however they are tied. */
function termHash(heap: Heap, term: Cell): number | undefined {
  let hash = new Hash();
  const outcome = describe(heap, term, Infinity, 'stop', hash);
  if (outcome === 'variable' || (outcome === 'cycle' && !isGround(heap.termOf(term))))
    return undefined;
  if (outcome === 'cycle') describe(heap, term, CYCLIC_DEPTH, 'stop', (hash = new Hash()));
  return hash.word;
}

function variantHash(heap: Heap, term: Cell): number {
  const hash = new Hash();
  describeAcyclic(heap, term, Infinity, 'any', hash);
  return hash.word;
}

/** Hash tables call these for each key. */
function hasher(name: string, wordOf: typeof termHash): Builtin {
  return onCells(name, 2, (m) => {
    const heap = new Heap(m);
    const result = heap.argument(1);
    const word = wordOf(heap, heap.argument(0));
    return word === undefined || heap.unify(result, smallCell(word >>> 8));
  });
}

export const hashes = [
  hasher('term_hash', termHash),
  hasher('variant_hash', variantHash),
  det('term_hash', 4, (m, term, depth, range, result) => {
    const [heap, hash] = [new Heap(m), new Hash()];
    return (
      !describeAcyclic(heap, heap.cellOf(term), mustBeNonNegative(depth), 'stop', hash) ||
      m.unify(result, (hash.word >>> 1) % Math.max(1, mustBeNonNegative(range)))
    );
  }),
  det('$variant_text', 2, (m, term, result) => {
    const [heap, description] = [new Heap(m), new Description()];
    describeAcyclic(heap, heap.cellOf(term), Infinity, 'plain', description);
    return m.unify(result, new Str(description.text));
  }),
];
