/** The recorded database. */
import { det, nondet, type Builtin, type Solutions } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import { generalHead } from '../../loader/indicators.ts';
import { expected } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { uninstantiationError } from '../../terms/errors.ts';
import { someVariable } from '../../terms/walk.ts';
import {
  argsOf,
  Blob,
  deref,
  Functor,
  functorOf,
  isCompound,
  Var,
  type Term,
} from '../../terms/types.ts';
import { relation } from './solutions.ts';

const DEEPEST_COMPARED = 2;

type Key = string | number | Blob | Functor;

/** The records under one key, in a doubly linked list. */
interface Shelf {
  readonly key: Key;
  first: Recorded | undefined;
  last: Recorded | undefined;
}

export class Recorded extends Blob {
  readonly shelf: Shelf;
  readonly value: Term;
  private readonly isGround: boolean;
  isErased = false;
  previous: Recorded | undefined = undefined;
  /** Still set after erasing, so that a running recorded/3 can go on from here. */
  next: Recorded | undefined = undefined;

  constructor(shelf: Shelf, value: Term, atEnd: boolean) {
    super();
    this.shelf = shelf;
    this.value = value;
    this.isGround = !someVariable(value, () => true);
    if (atEnd) this.previous = shelf.last;
    else this.next = shelf.first;
    join(shelf, this.previous, this);
    join(shelf, this, this.next);
  }

  get type(): string {
    return 'record';
  }

  /** Its value, with new variables. */
  get instance(): Term {
    return this.isGround ? this.value : copyTerm(this.value);
  }

  erase(): void {
    this.isErased = true;
    join(this.shelf, this.previous, this.next);
  }
}

function join(shelf: Shelf, left: Recorded | undefined, right: Recorded | undefined): void {
  if (left === undefined) shelf.first = right;
  else left.next = right;
  if (right === undefined) shelf.last = left;
  else right.previous = left;
}

const shelves = instanceState(() => new Map<Key, Shelf>());

function mustBeKey(term: Term): Key {
  if (isCompound(term)) return functorOf(term);
  if (typeof term === 'string' || typeof term === 'number' || term instanceof Blob) return term;
  throw expected('key', term);
}

function keyTerm({ key }: Shelf): Term {
  return key instanceof Functor ? generalHead(key) : key;
}

function recorders(name: string, atEnd: boolean): Builtin[] {
  const record = (m: Machine, keyed: Term, value: Term, reference: Term = new Var()): boolean => {
    const key = mustBeKey(keyed);
    if (!(reference instanceof Var)) throw uninstantiationError(reference);
    const shelf = shelves(m).get(key) ?? { key, first: undefined, last: undefined };
    shelves(m).set(key, shelf);
    return m.unify(reference, new Recorded(shelf, copyTerm(value), atEnd));
  };
  return [det(name, 2, record), det(name, 3, record)];
}

/** False only if the terms cannot unify. It spares a search the writing of most records. */
function mayUnify(pattern: Term, value: Term, depth: number): boolean {
  const wanted = deref(pattern);
  if (wanted instanceof Var || value instanceof Var) return true;
  if (!isCompound(wanted)) return typeof wanted === 'object' || wanted === value;
  if (!isCompound(value) || functorOf(value) !== functorOf(wanted)) return false;
  const parts = argsOf(value);
  return depth === 0 || argsOf(wanted).every((each, i) => mayUnify(each, parts[i]!, depth - 1));
}

function* eachRecord(
  searched: Shelf[],
  pattern: Term,
  attempt: (record: Recorded) => boolean,
): Generator<boolean, boolean> {
  for (const shelf of searched) {
    for (let record = shelf.first; record !== undefined; record = record.next) {
      if (record.isErased || !mayUnify(pattern, record.value, DEEPEST_COMPARED)) continue;
      if (record.next === undefined && shelf === searched.at(-1)) return attempt(record);
      yield attempt(record);
    }
  }
  return false;
}

function recorded(
  m: Machine,
  key: Term,
  value: Term,
  reference: Term = new Var(),
): Solutions | boolean {
  const attempt = (record: Recorded): boolean =>
    (isCompound(key) ? functorOf(key) === record.shelf.key : m.unify(key, keyTerm(record.shelf))) &&
    m.unify(value, record.instance) &&
    m.unify(reference, record);
  if (reference instanceof Recorded) return !reference.isErased && attempt(reference);
  if (!(reference instanceof Var)) throw expected('db_reference', reference);
  if (key instanceof Var) return eachRecord([...shelves(m).values()], value, attempt);
  const shelf = shelves(m).get(mustBeKey(key));
  return shelf !== undefined && eachRecord([shelf], value, attempt);
}

export const records = [
  ...recorders('recorda', false),
  ...recorders('recordz', true),
  nondet('recorded', 2, recorded),
  nondet('recorded', 3, recorded),
  relation('current_key', 1, (m) =>
    [...shelves(m).values()].filter((shelf) => shelf.first).map((shelf) => [keyTerm(shelf)]),
  ),
];
