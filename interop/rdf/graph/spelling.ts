/** Nodes as text, for messages and for queries. */
import { XSD } from '../turtle/vocabulary.ts';
import { XSD_STRING, type Triples } from './triples.ts';

export type Prefixes = readonly (readonly [alias: string, namespace: string])[];

/** The literals that Turtle writes without quotes. */
const BARE = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}boolean`, /^(true|false)$/],
]);

function spellIri(iri: string, prefixes: Prefixes = []): string {
  for (const [alias, namespace] of prefixes)
    if (iri.startsWith(namespace) && /^[\w.-]+$/.test(iri.slice(namespace.length)))
      return `${alias}:${iri.slice(namespace.length)}`;
  return `<${iri}>`;
}

/** As in N-Triples or, given prefixes, as in Turtle. */
export function spell(graph: Triples, node: number, prefixes?: Prefixes): string {
  const [text, datatype] = [graph.text(node), graph.datatype(node)];
  if (datatype === undefined) return graph.isBlank(node) ? text : spellIri(text, prefixes);
  if (prefixes !== undefined && BARE.get(datatype)?.test(text) === true) return text;
  const [quoted, language] = [JSON.stringify(text), graph.nodes.language(node)];
  if (language !== undefined) return `${quoted}@${language}`;
  return datatype === XSD_STRING ? quoted : `${quoted}^^${spellIri(datatype, prefixes)}`;
}
