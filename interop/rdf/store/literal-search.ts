/** The order of literals, and the queries in `literal(Query, Value)`. */
import {
  arg,
  compareTerms,
  compareText,
  compareValues,
  Compound,
  domainError,
  expected,
  Float,
  hasFunctor,
  instantiationError,
  integer,
  isGround,
  isNumber,
  mustBeText,
  type Numeric,
  type Term,
} from '../../../lib/foreign.ts';
import { XSD } from '../turtle/vocabulary.ts';
import type { Nodes } from './nodes.ts';
import { SortedNodes, type Range } from './sorted-nodes.ts';

const NUMERIC_TYPE =
  /^(?:(?:non)?(?:positive|negative)?integer|(?:unsigned)?(?:long|int|short|byte)|decimal|double|float)$/i;

export interface Literal {
  readonly value: Term;
  readonly language?: Term | undefined;
  readonly datatype?: Term | undefined;
}

/** Takes the argument of `literal/1` apart. */
export function literalParts(term: Term): Literal {
  if (hasFunctor(term, 'lang', 2)) return { value: arg(term, 1), language: arg(term, 0) };
  if (hasFunctor(term, 'type', 2)) return { value: arg(term, 1), datatype: arg(term, 0) };
  return { value: term };
}

export function storedLiteral(nodes: Nodes, node: number): Literal {
  return {
    value: nodes.values[node]!,
    language: nodes.language(node),
    datatype: nodes.datatype(node),
  };
}

/** Without case and diacritics. */
export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toUpperCase();
  return text.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase();
}

export function numericValue({ value, datatype }: Literal): Numeric | undefined {
  if (isNumber(value)) return value;
  if (typeof value !== 'string' || typeof datatype !== 'string') return undefined;
  if (!datatype.startsWith(XSD) || !NUMERIC_TYPE.test(datatype.slice(XSD.length))) return undefined;
  if (/^[+-]?\d+$/.test(value)) return integer(BigInt(value));
  const number = /\d|INF/.test(value) ? Number(value.replace('INF', 'Infinity')) : NaN;
  return Number.isNaN(number) ? undefined : new Float(number);
}

/** Numbers come first, then folded text, then other terms. */
export type SortKey = readonly [rank: number, key: Term];

export function sortKey(literal: Literal): SortKey {
  const number = numericValue(literal);
  if (number !== undefined) return [0, number];
  return typeof literal.value === 'string' ? [1, fold(literal.value)] : [2, literal.value];
}

export function compareKeys([rankA, a]: SortKey, [rankB, b]: SortKey): number {
  if (rankA !== rankB) return rankA - rankB;
  if (rankA === 0) return compareValues(a as Numeric, b as Numeric);
  return rankA === 1 ? compareText(a as string, b as string) : compareTerms(a, b);
}

/** A total order: literals with equal keys go by their exact value, then by their qualifier. */
export function compareLiterals(a: Literal, b: Literal): number {
  const kind = ({ language, datatype }: Literal): number => (language ? 2 : datatype ? 1 : 0);
  return (
    compareKeys(sortKey(a), sortKey(b)) ||
    compareTerms(a.value, b.value) ||
    kind(a) - kind(b) ||
    compareTerms(a.language ?? a.datatype ?? '', b.language ?? b.datatype ?? '')
  );
}

function hasWord(text: string, word: string): boolean {
  const isWordPart = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);
  for (let at = text.indexOf(word); at >= 0 && at < text.length; at = text.indexOf(word, at + 1))
    if (!isWordPart(text[at - 1]) && !isWordPart(text[at + word.length])) return true;
  return false;
}

function isLike(text: string, parts: string[]): boolean {
  if (parts.length === 1) return text === parts[0];
  if (!text.startsWith(parts[0]!)) return false;
  let at = parts[0]!.length;
  for (const part of parts.slice(1, -1)) {
    if ((at = text.indexOf(part, at)) < 0) return false;
    at += part.length;
  }
  return text.slice(at).endsWith(parts.at(-1)!);
}

/** A test of folded text, or undefined if `how` names none. */
export function textMatcher(how: string, pattern: string): ((text: string) => boolean) | undefined {
  const folded = fold(pattern);
  const parts = folded.split('*');
  if (how === 'icase' || how === 'exact') return (text) => text === folded;
  if (how === 'prefix') return (text) => text.startsWith(folded);
  if (how === 'substring') return (text) => text.includes(folded);
  if (how === 'word') return (text) => hasWord(text, folded);
  return how === 'like' ? (text) => isLike(text, parts) : undefined;
}

/** What searches have worked out about the literals of one dictionary. */
class SearchIndex {
  readonly byText: SortedNodes<string>;
  readonly byKey: SortedNodes<SortKey>;
  private readonly nodes: Nodes;
  private readonly keys: (SortKey | undefined)[] = [];
  private readonly byFoldedText = new Map<string, number[]>();
  private indexed = 1;

  constructor(nodes: Nodes) {
    this.nodes = nodes;
    this.byText = new SortedNodes(nodes, (node) => this.foldedText(node), compareText);
    this.byKey = new SortedNodes(nodes, (node) => this.key(node), compareKeys);
  }

  key(node: number): SortKey {
    while (this.keys.length <= node) this.keys.push(undefined);
    return (this.keys[node] ??= sortKey(storedLiteral(this.nodes, node)));
  }

  foldedText(node: number): string | undefined {
    const [rank, key] = this.key(node);
    const value = this.nodes.values[node];
    if (rank === 1) return key as string;
    return typeof value === 'string' ? fold(value) : undefined;
  }

  withFoldedText(folded: string): readonly number[] {
    for (; this.indexed < this.nodes.size; this.indexed++) {
      const text = this.nodes.isLiteral(this.indexed) ? this.foldedText(this.indexed) : undefined;
      if (text === undefined) continue;
      const known = this.byFoldedText.get(text);
      if (known === undefined) this.byFoldedText.set(text, [this.indexed]);
      else known.push(this.indexed);
    }
    return this.byFoldedText.get(folded)?.slice() ?? [];
  }
}

const indexes = new WeakMap<Nodes, SearchIndex>();

export function searchIndex(nodes: Nodes): SearchIndex {
  let index = indexes.get(nodes);
  if (index === undefined) indexes.set(nodes, (index = new SearchIndex(nodes)));
  return index;
}

export interface Search {
  /** The only literals that can match, if they are known without a scan. */
  readonly candidates?: readonly number[];
  readonly accepts: (literal: number) => boolean;
  /** For a search whose answers come in order: literals that may match, unless a scan is quicker. */
  readonly narrow?: ((rows: number) => number[] | undefined) | undefined;
}

const COMPARISONS = new Map<string, Range<number>>([
  ['lt', (order) => (order < 0 ? 0 : 1)],
  ['le', (order) => Math.max(order, 0)],
  ['eq', (order) => order],
  ['ge', (order) => Math.min(order, 0)],
  ['gt', (order) => (order > 0 ? 0 : -1)],
]);

export function compileSearch(nodes: Nodes, query: Term): Search {
  if (!(query instanceof Compound)) throw expected('match_type', query);
  const index = searchIndex(nodes);
  const { name, arity } = query.functor;
  const bound = (position: number): SortKey => {
    const literal = literalParts(arg(query, position));
    if (!isGround(literal.value)) throw instantiationError();
    return sortKey(literal);
  };
  const inRange = (range: Range<SortKey>): Search => ({
    accepts: (node) => range(index.key(node)) === 0,
    narrow: (rows) => index.byKey.within(range, rows),
  });
  if (name === 'between' && arity === 2) {
    const [low, high] = [bound(0), bound(1)];
    return inRange((key) => (compareKeys(key, low) < 0 ? -1 : Math.max(compareKeys(key, high), 0)));
  }
  if (arity !== 1) throw domainError('match_type', query);
  const place = COMPARISONS.get(name);
  if (place !== undefined) {
    const limit = bound(0);
    return inRange((key) => place(compareKeys(key, limit)));
  }
  const pattern = mustBeText(literalParts(arg(query, 0)).value);
  if (name === 'icase' || name === 'exact')
    return {
      candidates: index.withFoldedText(fold(pattern)),
      accepts: () => true,
    };
  const matches = textMatcher(name, pattern);
  if (matches === undefined) throw domainError('match_type', query);
  const start = fold(name === 'like' ? pattern.split('*')[0]! : pattern);
  const range: Range<string> = (text) => (text.startsWith(start) ? 0 : compareText(text, start));
  const narrow = (rows: number): number[] | undefined =>
    index.byText
      .within(range, rows)
      ?.sort((a, b) => compareKeys(index.key(a), index.key(b)) || a - b);
  return {
    accepts(node) {
      const text = index.foldedText(node);
      return text !== undefined && matches(text);
    },
    narrow: name === 'prefix' || (name === 'like' && !pattern.startsWith('*')) ? narrow : undefined,
  };
}
