/** Follows the `owl:imports` of shapes to local files, and reports the others. */
import { type Machine } from '../../../lib/foreign.ts';
import { ANY, RDF } from '../../rdf/index.ts';
import { filePath } from '../../web/index.ts';
import type { Source } from '../documents/source.ts';
import { OWL, type Parameter, type ShapesGraph } from './shapes-graph.ts';

type ReadShapes = (file: string) => Source;

/** The W3C's own vocabularies hold no constraints on data. */
const VOCABULARY =
  /^https?:\/\/www\.w3\.org\/(ns\/shacl|1999\/02\/22-rdf-syntax-ns|2000\/01\/rdf-schema|2002\/07\/owl|2001\/XMLSchema)#?$/;
const EXTENSIONS = ['', '.ttl', '.shacl.ttl', '.rdf', '.owl', '.jsonld', '.nt'];

const bare = (iri: string): string => iri.replace(/[#/]$/, '');

/** The IRIs by which a file may be imported. */
function namesOf({ graph }: Source): string[] {
  if (graph === undefined) return [];
  const node = (iri: string): number => graph.resource(iri);
  const declared = [
    ...graph.subjects(node(`${RDF}type`), node(`${OWL}Ontology`)),
    ...graph.subjects(node('http://www.w3.org/ns/shacl#declare'), ANY),
    ...graph.objects(ANY, node(`${OWL}versionIRI`)),
  ];
  return [graph.name, ...declared.map((each) => bare(graph.text(each)))];
}

/** The file that the IRI names, or else one beside the importer that says it is that ontology. */
function find(m: Machine, iri: string, from: string, read: ReadShapes): Source | undefined {
  const { host } = m.runtime;
  const isFile = (file: string): boolean => host.status(file)?.isFile === true;
  const path = filePath(iri);
  const folder = from.replace(/[^\\/]*$/, '');
  if (path !== undefined) {
    const nearby = folder + path.slice(host.absolute(folder || '.').length).replace(/^[\\/]/, '');
    if (!isFile(path)) return undefined;
    return read(host.absolute(nearby) === host.absolute(path) ? nearby : path);
  }
  const stem = folder + /[\w.-]*$/.exec(iri)![0];
  for (const file of EXTENSIONS.map((extension) => stem + extension)) {
    const source = /\.(ttl|rdf|owl|jsonld|nt)$/.test(file) && isFile(file) ? read(file) : undefined;
    if (source !== undefined && namesOf(source).includes(iri)) return source;
  }
  return undefined;
}

export function followImports(m: Machine, graph: ShapesGraph, read: ReadShapes): void {
  const imports = (): Parameter[] => graph.parameters(ANY, graph.resource(`${OWL}imports`));
  const iriOf = ({ value }: Parameter): string => bare(graph.text(value));
  const present = new Set(graph.sources.flatMap(namesOf));
  const isMissing = (each: Parameter): boolean =>
    !present.has(iriOf(each)) && !VOCABULARY.test(iriOf(each));
  // The list grows as files come in.
  for (let i = 0, all = imports(); i < all.length; i++) {
    const wanted = all[i]!;
    if (!isMissing(wanted)) continue;
    const source = find(m, iriOf(wanted), graph.locate(wanted)[0].file, read);
    if (source === undefined) continue;
    graph.include(source);
    for (const name of [iriOf(wanted), ...namesOf(source)]) present.add(name);
    all = imports();
  }
  for (const each of imports().filter(isMissing)) {
    const name = `<${graph.text(each.value)}>`;
    if (iriOf(each).startsWith('file:'))
      graph.note(each, 'error', `${name}: no such file, or it may not be read`);
    else graph.note(each, 'warning', `${name} was not followed; give a copy of it as shapes too`);
  }
}
