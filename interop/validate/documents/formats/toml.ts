/** TOML, as the values that the same data has in JSON. Dates and times are strings. */
import type { AST } from 'toml-eslint-parser';
import { dict, Float, integer, list, NIL, Str, type Term } from '../../../../lib/foreign.ts';
import packages from '../../../packages.cts';
import { faultNear, Malformed, type Content } from '../content.ts';
import { START, type Lines } from '../lines.ts';
import type { Spot } from '../spots.ts';
import { jsonContent } from './json.ts';

/** A table may be added to until the file ends, so terms are made last. */
interface Part extends Spot {
  kind: 'table' | 'array' | 'value';
  readonly members: Map<string, Part>;
}

function valueTerm(node: AST.TOMLValue): Term {
  if (node.kind === 'integer') return integer(node.bigint);
  if (node.kind === 'float') return new Float(node.value);
  if (node.kind === 'boolean') return String(node.value);
  if (node.kind === 'string') return new Str(node.value);
  return new Str(node.datetime.toUpperCase().replace(' ', 'T'));
}

class Outline {
  /** Each comes after the part that holds it. */
  readonly parts: Part[] = [];

  member(parent: Part | undefined, key: string | number, at: number): Part {
    const step = String(key);
    const known = parent?.members.get(step);
    if (known !== undefined) return known;
    const part: Part = { term: NIL, parent, step, at, kind: 'table', members: new Map() };
    if (typeof key === 'number') parent!.kind = 'array';
    parent?.members.set(step, part);
    this.parts.push(part);
    return part;
  }

  fill(owner: Part, entries: readonly (AST.TOMLKeyValue | AST.TOMLTable)[]): void {
    for (const entry of entries) {
      const isTable = entry.type === 'TOMLTable';
      const keys = isTable
        ? entry.resolvedKey
        : entry.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value));
      let part = owner;
      for (const key of keys) part = this.member(part, key, entry.range[0]);
      if (isTable) this.fill(part, entry.body);
      else this.assign(part, entry.value);
    }
  }

  private assign(part: Part, node: AST.TOMLContentNode): void {
    if (node.type === 'TOMLInlineTable') return this.fill(part, node.body);
    part.kind = node.type === 'TOMLArray' ? 'array' : 'value';
    if (node.type === 'TOMLValue') part.term = valueTerm(node);
    else
      for (const [i, item] of node.elements.entries())
        this.assign(this.member(part, i, item.range[0]), item);
  }
}

export function readToml(lines: Lines): Content {
  const { parseTOML, ParseError } = packages.toml();
  const outline = new Outline();
  try {
    const [top] = parseTOML(lines.text, { tomlVersion: '1.1' }).body;
    outline.fill(outline.member(undefined, '', 0), top.body);
  } catch (error) {
    if (error instanceof RangeError) throw new Malformed('this is nested too deeply', START);
    if (!(error instanceof ParseError)) throw error;
    throw faultNear(lines, error.index, error.message);
  }
  for (const part of outline.parts.toReversed()) {
    const entries = Array.from(part.members, ([key, { term }]) => [key, term] as const);
    if (part.kind === 'table') part.term = dict('json', entries);
    else if (part.kind === 'array') part.term = list(entries.map(([, term]) => term));
  }
  return jsonContent(lines, outline.parts);
}
