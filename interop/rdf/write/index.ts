/** The writers of Turtle, TriG, N-Triples and RDF/XML. They are handed lists of `rdf/3` terms. */
import {
  arg,
  det,
  expected,
  hasFunctor,
  instanceState,
  mustBeAtom,
  mustBeList,
  mustBeOutput,
  Options,
  type Builtin,
  type OutputStream,
  type Term,
} from '../../../lib/foreign.ts';
import { Graph } from './graph.ts';
import { TurtleTerms } from './turtle-terms.ts';
import { TurtleWriter } from './turtle-writer.ts';
import { XmlWriter } from './xml-writer.ts';

const xmlWritersOf = instanceState(() => new WeakMap<OutputStream, XmlWriter>());

function pairs<Value>(term: Term, read: (value: Term) => Value): [string, Value][] {
  return mustBeList(term).map((pair) => {
    if (!hasFunctor(pair, '-', 2)) throw expected('pair', pair);
    return [mustBeAtom(arg(pair, 0)), read(arg(pair, 1))];
  });
}

/** write_turtle(+Stream, +Syntax, +Graphs, +Prefixes, +Options, -Count) */
const writeTurtle = det('write_turtle', 6, (m, stream, syntax, named, prefixes, given, count) => {
  const [out, options] = [mustBeOutput(m, stream), new Options(given)];
  const entries = pairs(named, (triples) => new Graph(triples));
  const graphs = entries.map(([, graph]) => graph);
  const terms = new TurtleTerms(options, out.maxCode, syntax === 'ntriples');
  const writer = new TurtleWriter(out, terms, options);
  if (syntax === 'ntriples') writer.writeNTriples(graphs[0]!);
  else {
    const isGiven = options.get('prefixes') !== undefined;
    terms.choosePrefixes(
      graphs,
      pairs(prefixes, mustBeAtom),
      isGiven,
      !isGiven && !options.boolean('only_known_prefixes'),
    );
    writer.writeDocument(entries);
  }
  return m.unify(
    count,
    graphs.reduce((sum, graph) => sum + graph.size, 0),
  );
});

export const predicates: Builtin[] = [
  writeTurtle,
  det('write_xml_header', 4, (m, stream, triples, prefixes, options) => {
    const out = mustBeOutput(m, stream);
    const writer = new XmlWriter(out);
    xmlWritersOf(m).set(out, writer);
    writer.writeHeader(new Graph(triples), pairs(prefixes, mustBeAtom), new Options(options));
    return true;
  }),
  det('write_xml_nodes', 3, (m, stream, triples, options) => {
    const out = mustBeOutput(m, stream);
    (xmlWritersOf(m).get(out) ?? new XmlWriter(out)).writeNodes(
      new Graph(triples),
      new Options(options),
    );
    return true;
  }),
];
