/** Puts the contexts that a document names by URL into it, since the parser fetches nothing. */
import {
  arg,
  compound,
  deref,
  hasFunctor,
  instanceState,
  mustBeText,
  solve,
  Var,
  type Machine,
  type Task,
} from '../../../lib/foreign.ts';
import { resolveIri } from '../../web/index.ts';
import { RdfSyntaxError, type Position } from '../turtle/tokens.ts';

/** A context or the parser could not be had, which is no fault of the document. */
export class Unavailable extends RdfSyntaxError {}

export type Definitions = Record<string, unknown>;

export const isObject = (value: unknown): value is Definitions =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** How many contexts one `@context` may bring in. */
const MAX_CONTEXTS = 200;
const CACHE_SIZE = 100;

const fetched = instanceState(() => new Map<string, string>());

function* textAt(m: Machine, url: string, position: Position): Task<string> {
  const known = fetched(m);
  if (known.has(url)) return known.get(url)!;
  const result = new Var();
  const module = m.runtime.module('$rdf_json_ld');
  const library = compound('library', 'semweb/support/json_ld');
  yield* solve(compound('use_module', library), module);
  yield* solve(compound('context_text', url, result), module);
  const answer = deref(result);
  if (hasFunctor(answer, 'fault', 1))
    throw new Unavailable(`the context ${url} ${mustBeText(arg(answer, 0))}`, position);
  if (known.size >= CACHE_SIZE) known.clear();
  if (!url.startsWith('file:')) known.set(url, mustBeText(answer));
  return mustBeText(answer);
}

/** The definitions of one `@context`, in order. `null` forgets those before it. */
export function* resolveContext(
  m: Machine,
  value: unknown,
  documentUrl: string,
  position: Position,
): Task<unknown[]> {
  let count = 0;

  function* load(reference: string, from: string[]): Task<unknown[]> {
    const url = resolveIri(reference, from[0]!);
    const missing = (problem: string): Error =>
      new Unavailable(`the context ${url} ${problem}`, position);
    if (url.startsWith('file:') && /^https?:/.test(from[0]!))
      throw missing('is a file, which a document from the network may not name');
    if (from.slice(0, -1).includes(url)) throw missing('includes itself');
    if (++count > MAX_CONTEXTS) throw missing(`is one of more than ${MAX_CONTEXTS}`);
    const text = yield* textAt(m, url, position);
    let document: unknown;
    try {
      document = JSON.parse(text);
    } catch {
      throw missing('is not JSON');
    }
    if (!isObject(document) || !('@context' in document)) throw missing('has no @context');
    const loaded = yield* resolve(document['@context'], [url, ...from]);
    for (const each of loaded) if (isObject(each)) delete each['@base'];
    return loaded;
  }

  function* resolve(given: unknown, from: string[]): Task<unknown[]> {
    const resolved: unknown[] = [];
    for (const item of [given].flat()) {
      if (typeof item === 'string') resolved.push(...(yield* load(item, from)));
      else if (!isObject(item)) resolved.push(item);
      else {
        for (const term of Object.values(item))
          if (isObject(term) && '@context' in term) {
            const scoped = yield* resolve(term['@context'], from);
            term['@context'] = scoped.length === 1 ? scoped[0] : scoped;
          }
        const { '@import': imported, ...own } = item;
        const [base] = typeof imported === 'string' ? yield* load(imported, from) : [];
        resolved.push(isObject(base) ? { ...base, ...own } : item);
      }
    }
    return resolved;
  }

  return yield* resolve(value, [documentUrl]);
}
