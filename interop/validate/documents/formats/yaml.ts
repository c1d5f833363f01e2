/** YAML 1.2, as the values that the same data has in JSON. */
import type { Node, Pair, Scalar } from 'yaml';
import {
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
import { Malformed, type Content } from '../content.ts';
import type { Spot } from '../spots.ts';
import { jsonContent } from './json.ts';

function scalarTerm({ value, source }: Scalar): Term {
  if (typeof value === 'bigint') return integer(value);
  if (typeof value === 'number') return new Float(value);
  if (typeof value === 'boolean' || value === null) return String(value);
  return new Str(typeof value === 'string' ? value : (source ?? ''));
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
    spot.term = node === null ? 'null' : this.content(node, spot, depth + 1);
    if (node?.anchor !== undefined) this.anchors.set(node.anchor, spot.term);
    return spot.term;
  }

  private content(node: Node, parent: Spot, depth: number): Term {
    if (this.yaml.isScalar(node)) return scalarTerm(node);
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
      if (!this.yaml.isScalar(key)) throw this.fault('a key must be text or a number', key);
      const step = key.source ?? '';
      if (own.has(step)) throw this.fault(`the key "${step}" is given twice`, key);
      const term = this.convert(value, { parent, step, at: key.range?.[0] ?? parent.at }, depth);
      if (step === '<<' && key.type === 'PLAIN') merged.push(...(listItems(term) ?? [term]));
      else own.set(step, term);
      if (!merged.every(isDict)) throw this.fault('"<<" can merge only mappings', key);
    }
    const inherited = merged.filter(isDict).reverse().flatMap(dictEntries);
    return dict('json', new Map([...inherited, ...own]));
  }

  private fault(message: string, node: Node | null): Malformed {
    return new Malformed(message, this.lines.positionAt(node?.range?.[0] ?? 0));
  }
}

export function readYaml(lines: Lines): Content {
  const conversion = new Conversion(lines);
  const options = { intAsBigInt: true, prettyErrors: false, uniqueKeys: false };
  for (const { errors, contents } of packages.yaml().parseAllDocuments(lines.text, options)) {
    if (errors[0]) throw new Malformed(errors[0].message, lines.positionAt(errors[0].pos[0]));
    // A last `---` opens a document that holds nothing.
    if (contents === null || contents.range[0] === contents.range[1]) continue;
    conversion.convert(contents, { parent: undefined, step: '', at: contents.range[0] }, 0);
  }
  return jsonContent(lines, conversion.spots);
}
