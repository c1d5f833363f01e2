/** YAML 1.2, as the values that the same data has in JSON. */
import type { CST, Node, Pair, Scalar } from 'yaml';
import {
  atomicText,
  compound,
  dict,
  dictEntries,
  Float,
  integer,
  isDict,
  list,
  listItems,
  NIL,
  Str,
  type DictKey,
  type Term,
} from '../../../../lib/foreign.ts';
import packages from '../../../packages.cts';
import { NESTING_LIMIT } from '../../../data/index.ts';
import type { Lines } from '../lines.ts';
import { faultNear, Malformed, type Content } from '../content.ts';
import type { Spot } from '../spots.ts';
import { jsonContent } from './json.ts';

function scalarTerm({ value, source }: Scalar): Term {
  if (typeof value === 'bigint') return integer(value);
  if (typeof value === 'number') return new Float(value);
  if (typeof value === 'boolean' || value === null) return String(value);
  return new Str(typeof value === 'string' ? value : (source ?? ''));
}

/** The tags of YAML's own types say no more than the value does, unless it does not fit them. */
function isImplied(tag: string, term: Term): boolean {
  const type = /^tag:yaml\.org,2002:(\w+)$/.exec(tag)?.[1] ?? '';
  if (/^(int|float|bool|null)$/.test(type)) return !(term instanceof Str);
  return tag === '!' || /^(str|map|seq|omap|pairs|set)$/.test(type);
}

class Conversion {
  readonly spots: Spot[] = [];
  private readonly lines: Lines;
  private readonly anchors = new Map<string, Term>();
  private readonly yaml = packages.yaml();

  constructor(lines: Lines) {
    this.lines = lines;
  }

  /** `place` is the spot to be, without its term. */
  convert(node: Node | null, place: Omit<Spot, 'term'>, depth: number): Term {
    const spot: Spot = { ...place, term: NIL };
    this.spots.push(spot);
    if (depth > NESTING_LIMIT) throw this.fault(`nested deeper than ${NESTING_LIMIT}`, node);
    const term = node === null ? 'null' : this.content(node, spot, depth + 1);
    const tag = node?.tag;
    spot.term = tag === undefined || isImplied(tag, term) ? term : compound('tag', tag, term);
    if (tag?.endsWith('2002:omap')) this.mustBeOrderedMap(term, node);
    if (node?.anchor !== undefined) this.anchors.set(node.anchor, spot.term);
    return spot.term;
  }

  private content(node: Node, parent: Spot, depth: number): Term {
    if (this.yaml.isScalar(node)) return scalarTerm(node);
    // Under %YAML 1.1, the package gives the entries of !!omap and !!pairs bare.
    if (this.yaml.isPair(node))
      return this.mapping([node as Pair<Node, Node | null>], parent, depth);
    if (this.yaml.isMap(node))
      return this.mapping(node.items as Pair<Node, Node | null>[], parent, depth);
    if (this.yaml.isSeq(node))
      return list(
        (node.items as Node[]).map((item, i) =>
          this.convert(item, { parent, step: String(i), at: item.range?.[0] ?? parent.at }, depth),
        ),
      );
    const anchored = this.anchors.get(node.source);
    if (anchored !== undefined) return anchored;
    throw this.fault(`*${node.source} refers to no anchor that ends before it`, node);
  }

  private mapping(pairs: Pair<Node, Node | null>[], parent: Spot, depth: number): Term {
    const own = new Map<DictKey, Term>();
    const merged: Term[] = [];
    for (const { key, value } of pairs) {
      const step = this.keyText(key);
      if (own.has(step)) throw this.fault(`the key "${step}" is given twice`, key);
      const term = this.convert(value, { parent, step, at: key.range?.[0] ?? parent.at }, depth);
      if (step === '<<' && this.yaml.isScalar(key) && key.type === 'PLAIN')
        merged.push(...(listItems(term) ?? [term]));
      else own.set(step, term);
      if (!merged.every(isDict)) throw this.fault('"<<" can merge only mappings', key);
    }
    const inherited = merged.filter(isDict).reverse().flatMap(dictEntries);
    return dict('json', new Map([...inherited, ...own]));
  }

  private keyText(key: Node): string {
    if (this.yaml.isScalar(key)) {
      if (key.anchor !== undefined) this.anchors.set(key.anchor, scalarTerm(key));
      return key.source ?? '';
    }
    const anchored = this.yaml.isAlias(key) ? this.anchors.get(key.source) : undefined;
    const text = anchored === undefined ? undefined : atomicText(anchored);
    if (text === undefined) throw this.fault('a key must be text or a number', key);
    return text;
  }

  private mustBeOrderedMap(term: Term, node: Node | null): void {
    const entries = listItems(term)?.map((item) => (isDict(item) ? dictEntries(item) : []));
    const keys = new Set(entries?.map(([entry]) => entry?.[0]));
    if (entries?.every(({ length }) => length === 1) && keys.size === entries.length) return;
    throw this.fault('!!omap takes a list of mappings, each with one key of its own', node);
  }

  private fault(message: string, node: Node | null): Malformed {
    return new Malformed(message, this.lines.positionAt(node?.range?.[0] ?? 0));
  }
}

/** Passes the tokens on. The package lets a document name its version twice. */
function* withOneVersion(tokens: Iterable<CST.Token>, lines: Lines): Generator<CST.Token, void> {
  let hasVersion = false;
  for (const token of tokens) {
    const isVersion = token.type === 'directive' && /^%YAML\s/.test(token.source);
    if (isVersion && hasVersion)
      throw new Malformed('%YAML is given twice', lines.positionAt(token.offset));
    hasVersion = isVersion || (hasVersion && token.type !== 'document');
    yield token;
  }
}

export function readYaml(lines: Lines): Content {
  const { Composer, Parser } = packages.yaml();
  const conversion = new Conversion(lines);
  const composer = new Composer({ intAsBigInt: true, uniqueKeys: false, resolveKnownTags: false });
  const tokens = withOneVersion(new Parser().parse(lines.text), lines);
  for (const { errors, contents } of composer.compose(tokens, true)) {
    if (errors[0]) throw faultNear(lines, errors[0].pos[0], errors[0].message);
    // A last `---` opens a document that holds nothing.
    if (contents === null || contents.range[0] === contents.range[1]) continue;
    conversion.convert(contents, { parent: undefined, step: '', at: contents.range[0] }, 0);
  }
  return jsonContent(lines, conversion.spots);
}
