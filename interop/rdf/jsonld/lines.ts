/**
 * Finds the line of each triple. It reads all the contexts of a document as one, which is nearly
 * always right; where it is not, a triple gets the line of its subject or of what holds that.
 */
import { resolveIri } from '../../web/index.ts';
import { RDF_FIRST, RDF_TYPE } from '../turtle/vocabulary.ts';
import { isObject, type Definitions } from './contexts.ts';
import type { Outline, Part } from './outline.ts';

/** Resources by their IRIs or labels, and a literal by its text. */
export interface Located {
  readonly subject: string;
  readonly predicate: string;
  readonly object: string;
  line: number;
}

export class Terms {
  private readonly meanings = new Map<string, string>();
  private readonly base: string;

  constructor(contexts: Definitions[], base: string) {
    for (const context of contexts)
      for (const [name, definition] of Object.entries(context)) {
        const iri = isObject(definition) ? definition['@id'] : definition;
        if (typeof iri === 'string') this.meanings.set(name, iri);
        if (isObject(definition))
          contexts.push(...[definition['@context']].flat().filter(isObject));
      }
    this.base = resolveIri(this.meanings.get('@base') ?? base, base);
  }

  get prefixes(): [string, string][] {
    return [...this.meanings].filter(([name, iri]) => /^[\w-]+$/.test(name) && /[#/]$/.test(iri));
  }

  ofKey(key: string): string {
    const name = this.meanings.get(key) ?? key;
    if (name === '@type') return RDF_TYPE;
    return /^@|:/.test(name) ? this.ofId(name) : (this.meanings.get('@vocab') ?? '') + name;
  }

  ofId(id: string): string {
    const colon = id.indexOf(':');
    const namespace = colon > 0 ? this.meanings.get(id.slice(0, colon)) : undefined;
    if (namespace !== undefined) return namespace + id.slice(colon + 1);
    return /^@|^_:/.test(id) ? id : resolveIri(id, this.base);
  }
}

function grouped<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

/** Sets the `line` of each triple. Gives the line on which each subject's object opens. */
export function findLines(triples: Located[], outline: Outline, terms: Terms): Map<string, number> {
  const member = (part: Part, keyword: string): string | undefined =>
    part.members.find(({ key }) => terms.ofKey(key) === keyword)?.text;
  /** What the value or object stands for; '' for a node without a name. */
  const nameOf = (part: Part): string => {
    const id = member(part, '@id');
    return id === undefined ? (part.text ?? member(part, '@value') ?? '') : terms.ofId(id);
  };
  const within = (part: Part): Part[] => {
    const inner = part.members.filter(({ key }) => /^@(list|set|graph)$/.test(terms.ofKey(key)));
    return inner.length === 0 ? [part] : inner.flatMap(within);
  };

  const bySubject = grouped(triples, ({ subject }) => subject);
  const described = outline.parts.filter(({ members }) => members.length > 1);
  const homes = new Map([...grouped(described, nameOf)].filter(([name]) => bySubject.has(name)));
  const objects = new Set(triples.map(({ object }) => object));
  const unnamed = outline.roots.flatMap(within).filter((part) => nameOf(part) === '');
  const loose = [...bySubject.keys()].filter((name) => !homes.has(name) && !objects.has(name));
  for (const [i, part] of unnamed.entries()) if (i < loose.length) homes.set(loose[i]!, [part]);

  // A blank node gets its home from the triple that leads to it, and joins the end of `homes`.
  for (const [subject, parts] of homes) {
    const members = grouped(
      parts.flatMap((part) => part.members),
      ({ key }) => terms.ofKey(key),
    );
    for (const [predicate, stated] of grouped(bySubject.get(subject)!, (each) => each.predicate)) {
      const values = members.get(predicate)?.flatMap(within) ?? [];
      const byName = grouped(values, nameOf);
      const byId = grouped(values, ({ text }) => terms.ofId(text ?? ''));
      const nameless = byName.get('')?.toReversed() ?? [];
      for (const triple of stated) {
        const { object } = triple;
        const below = homes.has(object) ? undefined : bySubject.get(object);
        const isNew = below !== undefined && object.startsWith('_:');
        const isCell = isNew && below.some((each) => each.predicate === RDF_FIRST);
        if (isCell) stated.push(...below.filter((each) => each.line === 0));
        const value =
          isNew && !isCell ? nameless.pop() : (byName.get(object) ?? byId.get(object))?.[0];
        triple.line = (value ?? values[0] ?? parts[0]!).position.line;
        if (isNew && !isCell)
          homes.set(object, [value ?? { ...(values[0] ?? parts[0]!), members: [] }]);
      }
    }
  }
  for (const triple of triples) triple.line ||= 1;
  return new Map([...homes].map(([subject, parts]) => [subject, parts[0]!.position.line]));
}
