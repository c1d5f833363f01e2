/** The readers of Turtle, TriG, N-Triples and N-Quads that give Prolog terms. */
import {
  compound,
  Compound,
  coroutine,
  functor,
  inputPredicate,
  list,
  LongList,
  mustBeAtom,
  mustBeInput,
  Options,
  QUALIFIED,
  solve,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { LineParser } from './line-parser.ts';
import { faultIn, Reading, type Builder } from './reading.ts';
import { RdfSyntaxError } from './tokens.ts';

const TRIPLE = functor('rdf', 3);
const QUAD = functor('rdf', 4);
const LITERAL = functor('literal', 1);
const LANG = functor('lang', 2);
const TYPE = functor('type', 2);

function literal(text: string, language: string | undefined, datatype: Term | undefined): Term {
  let value: Term = text;
  if (language !== undefined) value = new Compound(LANG, language, text);
  else if (datatype !== undefined) value = new Compound(TYPE, datatype, text);
  return new Compound(LITERAL, value);
}

function termBuilder(syntax: string, options: Options, add: (triple: Term) => void): Builder<Term> {
  const prefix = options.get('anon_prefix');
  const defaultGraph = options.get('graph') ?? 'user';
  return {
    iri: (text) => text,
    blank: (label) => (typeof prefix === 'string' ? prefix + label : compound('node', label)),
    literal,
    triple(subject, predicate, object, graph, line) {
      if (syntax === 'nquads')
        add(new Compound(QUAD, subject, predicate, object, graph ?? defaultGraph));
      else if (graph === undefined) add(new Compound(TRIPLE, subject, predicate, object));
      else
        add(new Compound(QUAD, subject, predicate, object, new Compound(QUALIFIED, graph, line)));
    },
  };
}

/** read_triples(+Syntax, +Stream, -Triples, +Options) */
const readTriples = coroutine('read_triples', 4, function* (m, name, stream, triples, given) {
  const [syntax, options] = [mustBeAtom(name), new Options(given)];
  const found = new LongList(m);
  const builder = termBuilder(syntax, options, (triple) => found.add(triple));
  const reading = new Reading(m, mustBeInput(m, stream), syntax, options, builder);
  return (yield* reading.run()) && m.unify(triples, found.finish());
});

/** process_triples(+Syntax, +Stream, :OnStatement, +Graph, +Options) */
const processTriples = coroutine('process_triples', 5, (m, name, stream, goal, graph, given) => {
  const [syntax, options, module] = [mustBeAtom(name), new Options(given), m.context];
  const batch: Term[] = [];
  const builder = termBuilder(syntax, options, (triple) => batch.push(triple));
  const reading = new Reading(m, mustBeInput(m, stream), syntax, options, builder);
  return reading.run(function* () {
    if (batch.length === 0 && syntax !== 'turtle') return true;
    const place = syntax === 'turtle' ? compound(':', graph, reading.parser.line) : graph;
    return yield* solve(compound('call', goal, list(batch.splice(0)), place), module);
  });
});

/** read_statement(+Stream, +AllowsGraph, -Statement) reads no further than the end of its line. */
const readStatement = inputPredicate('read_statement', 3, (m, input, allowsGraph, statement) => {
  const linesBefore = input.line - 1;
  let result: Term = 'end_of_file';
  const parser = new LineParser<Term>(
    () => input.readLine(),
    {
      iri: (text) => text,
      blank: (label) => compound('node', label),
      literal,
      triple(s, p, o, graph) {
        result =
          graph === undefined ? compound('triple', s, p, o) : compound('quad', s, p, o, graph);
      },
      warn() {},
    },
    allowsGraph === 'true',
  );
  try {
    parser.readStatement();
  } catch (error) {
    throw error instanceof RdfSyntaxError ? faultIn(input, error, linesBefore) : error;
  }
  return m.unify(statement, result);
});

export const predicates: Builtin[] = [readTriples, processTriples, readStatement];
