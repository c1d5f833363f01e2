/** The thread that holds Oxigraph's stores. Oxigraph cannot be interrupted, but a thread can be ended. */
import { workerData } from 'node:worker_threads';
import type { Quad, Store } from 'oxigraph';
import packages from '../../packages.cts';
import { RDF } from '../turtle/vocabulary.ts';
import {
  escapedName,
  ODD_LANGUAGE,
  type Quads,
  type Reply,
  type Request,
  type WorkerInput,
} from './protocol.ts';

const { port, signal } = workerData as WorkerInput;
const stores = new Map<number, Store & { free?(): void }>();
/** A change that failed, which spoils every later query. */
let damage: unknown;

function isAccepted(make: () => unknown): boolean {
  try {
    (make() as { free(): void }).free();
    return true;
  } catch {
    return false;
  }
}

const named = (value: string): object => ({ termType: 'NamedNode', value });

/** With `isEscaping`, what Oxigraph would refuse is put in a form that it takes. */
function termOf(value: string, kind: string, isEscaping: boolean): object {
  const { namedNode, literal } = packages.oxigraph();
  const iri = (text: string): object =>
    named(!isEscaping || isAccepted(() => namedNode(text)) ? text : escapedName(text));
  if (kind === '') return { termType: 'DefaultGraph' };
  if (kind === '<') return iri(value);
  if (kind === '_') return { termType: 'BlankNode', value };
  const qualifier = kind.slice(1);
  if (kind.startsWith('^')) return { termType: 'Literal', value, datatype: iri(qualifier) };
  if (isEscaping && !isAccepted(() => literal('', qualifier)))
    return {
      termType: 'Literal',
      value,
      datatype: named(ODD_LANGUAGE + encodeURIComponent(qualifier)),
    };
  return { termType: 'Literal', value, language: qualifier, datatype: named(`${RDF}langString`) };
}

function change(store: Store, action: 'add' | 'delete', { values, kinds, rows }: Quads): void {
  const terms = values.map((value, i) => termOf(value, kinds[i]!, false));
  const apply = (at: number): void => {
    const [subject, predicate, object, graph] = rows.slice(at, at + 4).map((i) => terms[i]);
    store[action]({ termType: 'Quad', subject, predicate, object, graph } as Quad);
  };
  for (let at = 0; at < rows.length; at += 4) {
    try {
      apply(at);
    } catch {
      for (const i of rows.slice(at, at + 4)) terms[i] = termOf(values[i]!, kinds[i]!, true);
      apply(at);
    }
  }
}

function serve(request: Request): string {
  if (damage !== undefined) throw damage;
  if (!stores.has(request.store)) stores.set(request.store, new (packages.oxigraph().Store)());
  const store = stores.get(request.store)!;
  if (request.action === 'query')
    return store.query(request.query, { results_format: request.format }) as string;
  if (request.action !== 'drop') change(store, request.action, request.quads);
  else if (stores.delete(request.store)) store.free!();
  return '';
}

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

port.on('message', (request: Request) => {
  try {
    const text = serve(request);
    if (request.action === 'query') reply({ id: request.id, text, outcome: 'results' });
  } catch (error) {
    const { name, message } = error as Error;
    if (request.action !== 'query' || !['Error', 'URIError'].includes(name)) damage = error;
    if (request.action === 'query')
      reply({ id: request.id, text: message, outcome: damage === undefined ? 'fault' : 'crash' });
  }
});
