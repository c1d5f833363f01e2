/** The triple store of an instance, through the RDF/JS interfaces. */
import packages from '../../interop/packages.cts';
import { RdfDataset, storeOf, type RdfPattern, type RdfQuad } from '../../interop/rdf/index.ts';
import type { Term } from '../terms/types.ts';
import { exported } from './exporter.ts';
import type { Prolog } from './prolog.ts';
import { runtimes } from './runtimes.ts';

const TEXT_OF_VALUE = `use_module(library(semweb/support/triples_out), []),
  '$rdf_triples_out':writable_object(turtle, literal(type(t, Value)), literal(type(_, Text)))`;

/** A live, read-only RDF/JS `DatasetCore` over the store that `rdf/4` reads. */
export function rdfDataset(prolog: Prolog): RdfDataset {
  const runtime = runtimes.get(prolog);
  if (runtime === undefined) throw new TypeError('rdfDataset takes a Prolog instance');
  const textOf = (value: Term): string =>
    prolog.once(TEXT_OF_VALUE, { Value: exported(runtime, value, true) })!.Text as string;
  return new RdfDataset(storeOf({ runtime }), textOf);
}

export interface RdfSource {
  /** A readable stream of quads. */
  match(
    subject?: RdfPattern,
    predicate?: RdfPattern,
    object?: RdfPattern,
    graph?: RdfPattern,
  ): RdfStream;
}

export interface RdfStream extends AsyncIterable<RdfQuad> {
  read(): RdfQuad | null;
  on(event: 'data', listener: (quad: RdfQuad) => void): this;
  on(event: 'readable' | 'end' | 'error', listener: (error?: Error) => void): this;
}

/** The store as an RDF/JS `Source`, which query engines such as Comunica take. */
export function rdfSource(prolog: Prolog): RdfSource {
  const dataset = rdfDataset(prolog);
  return {
    match(...pattern) {
      const quads = dataset.match(...pattern);
      const streams = globalThis.process?.getBuiltinModule?.('node:stream');
      // A browser has no streams of this kind but those that n3 brings.
      const stream =
        streams?.Readable.from(quads) ?? new (packages.n3().Store)([...quads] as never).match();
      return stream as unknown as RdfStream;
    },
  };
}
