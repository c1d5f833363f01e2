/** The searches of library(xpath) that know of namespaces, and the text within a node. */
import {
  arg,
  Compound,
  Cons,
  deref,
  det,
  domainError,
  functor,
  instantiationError,
  listItems,
  NIL,
  nondet,
  QUALIFIED,
  Str,
  Var,
  type Builtin,
  type Machine,
  type Matched,
  type Solutions,
  type Term,
} from '../../../lib/foreign.ts';
import { normalizeBlanks } from '../sgml/characters.ts';
import { parseXsdNumber } from '../xml-lexical/numbers.ts';
import { localPart, namespaceOf, namespacesAround, naming } from './namespaces.ts';

const COLON = 0x3a;
const ELEMENT = functor('element', 3);
const NODES_PER_POLL = 1 << 14;

function isElement(term: Term): term is Matched {
  return term instanceof Compound && term.functor === ELEMENT;
}

function isQualified(term: Term): term is Matched {
  return term instanceof Compound && term.functor === QUALIFIED;
}

function cellOf(term: Term): Cons | undefined {
  const value = deref(term);
  return value instanceof Cons ? value : undefined;
}

function elementOf(term: Term): Compound | undefined {
  const value = deref(term);
  return isElement(value) ? value : undefined;
}

/** `'p:name'` and `p:name` become `URI:name`, if the program has declared the prefix. */
function expanded(m: Machine, name: Term): Term {
  const colon = typeof name === 'string' ? name.indexOf(':') : -1;
  if (colon < 0 && !isQualified(name)) return name;
  const [prefix, local] =
    typeof name === 'string'
      ? [name.slice(0, colon), name.slice(colon + 1)]
      : [arg(name as Compound, 0), arg(name as Compound, 1)];
  const uri = typeof prefix === 'string' ? naming(m).prefixes.get(prefix) : undefined;
  return uri === undefined ? name : new Compound(QUALIFIED, uri, local);
}

/** The namespace of the name of an element, or of one of its attributes, if it has `local` in it. */
function namespaceWith(m: Machine, element: Compound, own: Term, local: Term): Term | undefined {
  if (isQualified(own)) return local === '*' || local === arg(own, 1) ? arg(own, 0) : undefined;
  if (typeof own !== 'string' || (local !== '*' && local !== localPart(own))) return undefined;
  const tag = deref(element.first);
  return typeof tag === 'string' ? namespaceOf(own, namespacesAround(m, element, tag)) : undefined;
}

/** A name without a prefix is also that of an element with one, in the namespace of its root. */
function isAtHome(m: Machine, element: Compound, own: string, name: string): boolean {
  const colon = own.length - name.length - 1;
  if (colon < 1 || own.charCodeAt(colon) !== COLON || !own.endsWith(name)) return false;
  const around = namespacesAround(m, element, own);
  return around.home !== undefined && namespaceOf(own, around) === around.home;
}

/** Whether an element has a name: an atom, `*`, or `Namespace:Local`. */
function hasName(m: Machine, element: Compound, name: Term): boolean {
  const own = deref(element.first);
  if (typeof name === 'string')
    return (
      own === name || name === '*' || (typeof own === 'string' && isAtHome(m, element, own, name))
    );
  if (!isQualified(name)) return false;
  const [wanted, found] = [arg(name, 0), namespaceWith(m, element, own, arg(name, 1))];
  if (found === undefined || typeof wanted === 'string') return found === wanted;
  return wanted instanceof Var || m.probe(() => m.unify(wanted, found));
}

/** Finds the matches among each list of siblings before it looks within any of them. */
class Search implements Solutions {
  private matches: Compound[] = [];
  private taken = 0;
  /** The rest of each list of siblings whose content has still to be searched. */
  private readonly pending: Term[] = [];
  private readonly m: Machine;
  private readonly name: Term;
  private readonly outputs: readonly Term[];

  constructor(m: Machine, name: Term, nodes: Term, descends: boolean, outputs: readonly Term[]) {
    this.m = m;
    this.name = expanded(m, name);
    this.outputs = outputs;
    this.collect(nodes);
    if (descends) this.pending.push(nodes);
  }

  next(): IteratorResult<boolean, boolean> {
    if (this.taken === this.matches.length && !this.refill()) return { done: true, value: false };
    const { m, name, outputs, matches } = this;
    const element = matches[this.taken++]!;
    const value =
      (typeof name === 'string' ||
        m.unify((name as Compound).at(0), namespaceWith(m, element, arg(element, 0), '*')!)) &&
      m.unify(outputs[0]!, element) &&
      m.unify(outputs[1]!, this.taken) &&
      m.unify(outputs[2]!, matches.length);
    const done = this.taken === matches.length && this.pending.length === 0;
    return { done, value } as IteratorResult<boolean, boolean>;
  }

  /** Adds the matches among siblings. False if there is no element among them. */
  private collect(nodes: Term): boolean {
    let hasElements = false;
    for (let cell = cellOf(nodes); cell !== undefined; cell = cellOf(cell.tail)) {
      const node = elementOf(cell.head);
      if (node === undefined) continue;
      hasElements = true;
      if (hasName(this.m, node, this.name)) this.matches.push(node);
    }
    return hasElements;
  }

  private refill(): boolean {
    const { pending } = this;
    this.matches = [];
    this.taken = 0;
    for (let visited = 1; this.matches.length === 0 && pending.length > 0; visited++) {
      if (visited % NODES_PER_POLL === 0) this.m.poll();
      for (let cell = cellOf(pending.pop()!); cell !== undefined; cell = cellOf(cell.tail)) {
        const node = elementOf(cell.head);
        if (node === undefined || !this.collect(node.at(2))) continue;
        pending.push(cell.tail, node.at(2));
        break;
      }
    }
    return this.matches.length > 0;
  }
}

/** All the text in an element or a list of nodes. Undefined for anything else. */
function textWithin(node: Term): string | undefined {
  if (!isElement(node) && !(node instanceof Cons) && node !== NIL) return undefined;
  const first = isElement(node) ? cellOf(node.third) : undefined;
  const only = first !== undefined && deref(first.tail) === NIL ? deref(first.head) : undefined;
  if (typeof only === 'string') return only;
  let text = '';
  const pending: Term[] = [node];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const term = deref(next);
    if (typeof term === 'string') text += term;
    else if (term instanceof Str) text += term.text;
    else if (term instanceof Cons) pending.push(term.tail, term.head);
    else if (isElement(term)) pending.push(term.at(2));
  }
  return text;
}

export const predicates: Builtin[] = [
  // is_plain_search(+Axis, +Context, +Name) holds if no namespace can matter.
  det('is_plain_search', 3, (m, axis, context, name) => {
    if (axis === 'self' || context instanceof Var) return false;
    return typeof name === 'string' && !name.includes(':') && naming(m).written.size === 0;
  }),
  nondet('select_element', 6, (m, axis, context, name, element, index, count) => {
    if (context instanceof Var) throw instantiationError();
    const outputs = [element, index, count];
    if (!isElement(context))
      return axis === 'descendant' && new Search(m, name, context, true, outputs);
    if (axis === 'child') return new Search(m, name, context.at(2), false, outputs);
    const wanted = axis === 'self' && name === 'self' ? '*' : name;
    return new Search(m, wanted, new Cons(context, NIL), axis === 'descendant', outputs);
  }),
  // namespaced_attribute(+Element, +Name, -Value) is for names that are as written, with a prefix.
  det('namespaced_attribute', 3, (m, element, given, value) => {
    const name = expanded(m, given);
    if (!isQualified(name) || !isElement(element)) return false;
    return (listItems(element.at(1)) ?? []).some((pair) => {
      const own = pair instanceof Compound && pair.arity === 2 ? arg(pair, 0) : NIL;
      if (typeof own !== 'string' || !own.includes(':')) return false;
      const uri = namespaceWith(m, element, own, arg(name, 1));
      return (
        uri !== undefined &&
        m.attempt(() => m.unify(name.at(0), uri) && m.unify(value, (pair as Compound).at(1)))
      );
    });
  }),
  det('node_text', 3, (m, node, type, result) => {
    if (type !== 'atom' && type !== 'string')
      throw type instanceof Var ? instantiationError() : domainError('text_type', type);
    const text = textWithin(node);
    return text !== undefined && m.unify(result, type === 'atom' ? text : new Str(text));
  }),
  det('node_words', 2, (m, node, result) => {
    const text = textWithin(node);
    return text !== undefined && m.unify(result, text.replace(/\s+/g, ' ').trim());
  }),
  det('node_number', 2, (m, node, result) => {
    const text = textWithin(node) ?? '';
    const number = parseXsdNumber(text) ?? parseXsdNumber(normalizeBlanks(text));
    return number !== undefined && m.unify(result, number);
  }),
];
