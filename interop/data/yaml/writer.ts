/** From terms to YAML text, in the block style. */
import type { Node } from 'yaml';
import {
  arg,
  atomicText,
  compareTerms,
  Cons,
  dictEntries,
  expected,
  Float,
  hasFunctor,
  isCompound,
  isCyclic,
  isDict,
  isInteger,
  mustBeAtom,
  mustBeList,
  NIL,
  numberText,
  Str,
  type Machine,
  type Options,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { tooDeep } from './reader.ts';
import { implicitValue, NESTING_LIMIT, STANDARD_TAGS } from './scalars.ts';

export function yamlText(m: Machine, term: Term, options: Options): string {
  const style = {
    isCanonical: options.boolean('canonical') ?? false,
    isAscii: options.boolean('unicode') === false,
    isFactorized: options.boolean('factorize') === true || isCyclic(term),
  };
  const isExplicit = options.boolean('implicit') === false;
  const document = new (packages.yaml().Document)(undefined, { schema: 'failsafe' });
  document.contents = new Conversion(m, style).node(term, 0);
  document.directives!.docStart = isExplicit || style.isCanonical ? true : null;
  document.directives!.docEnd = isExplicit;
  const text = document.toString({
    indentSeq: false,
    singleQuote: true,
    lineWidth: 0,
    collectionStyle: style.isCanonical ? 'flow' : 'any',
  });
  return style.isAscii ? text.replace(/[\x80-\u{10ffff}]/gu, escaped) : text;
}

function escaped(character: string): string {
  const digits = character.codePointAt(0)!.toString(16).toUpperCase();
  if (digits.length <= 2) return `\\x${digits}`;
  return digits.length <= 4 ? `\\u${digits.padStart(4, '0')}` : `\\U${digits.padStart(8, '0')}`;
}

function floatText({ value }: Float): string | undefined {
  if (Number.isNaN(value)) return '.nan';
  if (Number.isFinite(value)) return undefined;
  return value > 0 ? '.inf' : '-.inf';
}

interface Style {
  readonly isCanonical: boolean;
  readonly isAscii: boolean;
  readonly isFactorized: boolean;
}

class Conversion {
  private readonly m: Machine;
  private readonly style: Style;
  /** The collections met so far, by their scalars, to find equal ones without comparing all. */
  private readonly met = new Map<Term, { term: Term; node: Node }[]>();
  private anchors = 0;

  constructor(m: Machine, style: Style) {
    this.m = m;
    this.style = style;
  }

  node(term: Term, depth: number): Node {
    if (depth > NESTING_LIMIT) throw tooDeep();
    if (hasFunctor(term, 'tag', 2)) {
      const node = this.node(arg(term, 1), depth + 1);
      node.tag = mustBeAtom(arg(term, 0));
      return node;
    }
    if (!(term instanceof Cons || term === NIL || isDict(term))) return this.scalar(term);
    this.m.poll();
    const { Pair, YAMLMap, YAMLSeq } = packages.yaml();
    const node = isDict(term) ? new YAMLMap() : new YAMLSeq();
    const alias = this.style.isFactorized && term !== NIL ? this.aliasFor(term, node) : undefined;
    if (alias !== undefined) return alias;
    node.items = isDict(term)
      ? dictEntries(term).map(
          ([key, value]) => new Pair(this.scalar(key), this.node(value, depth + 1)),
        )
      : mustBeList(term).map((item) => this.node(item, depth + 1));
    return node;
  }

  /** An alias if an equal term was met before. If not, `node` will stand for it from now on. */
  private aliasFor(term: Term, node: Node): Node | undefined {
    const items = isDict(term) ? dictEntries(term).flat() : mustBeList(term);
    const summary = items.map((item) => (isCompound(item) ? '' : atomicText(item))).join();
    const candidates = this.met.get(summary) ?? [];
    const earlier = candidates.find((candidate) => compareTerms(candidate.term, term) === 0);
    if (earlier !== undefined)
      return new (packages.yaml().Alias)((earlier.node.anchor ??= `a${++this.anchors}`));
    candidates.push({ term, node });
    this.met.set(summary, candidates);
    return undefined;
  }

  private scalar(term: Term): Node {
    const { Scalar } = packages.yaml();
    if (term instanceof Float) return new Scalar(floatText(term) ?? numberText(term));
    if (isInteger(term)) return new Scalar(String(term));
    if (term === 'true' || term === 'false' || term === 'null') return new Scalar(term);
    const text = term instanceof Str ? term.text : term;
    if (typeof text !== 'string') throw expected('yaml_scalar', term);
    const node = new Scalar(text);
    const { isAscii, isCanonical } = this.style;
    if (isCanonical || (isAscii && /[\x80-\uffff]/.test(text))) node.type = 'QUOTE_DOUBLE';
    else if (text === '') node.type = 'QUOTE_SINGLE';
    if (implicitValue(text) !== undefined) node.tag = `${STANDARD_TAGS}str`;
    else if (/^[+-]?[\d.][\d.eE+-]*$/.test(text) && !Number.isNaN(Number(text)))
      node.type ??= 'QUOTE_SINGLE';
    return node;
  }
}
