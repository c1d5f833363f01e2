/** SELECT queries to a SPARQL endpoint, whose replies are made sure to be whole. */
import {
  compound,
  deref,
  list,
  mustBeText,
  solve,
  Str,
  Var,
  type Machine,
  type Task,
} from '../../../../lib/foreign.ts';
import { readJsonResults, type Solution, type Solutions } from '../../../rdf/index.ts';

/** The server has left rows out, as many do past some number and without a word. */
export class CutOff extends Error {}

export class Client {
  private readonly m: Machine;
  private readonly url: URL;
  /** The most rows that a reply has had. A shorter one has not been cut off. */
  private longest = 1;

  constructor(m: Machine, url: string) {
    this.m = m;
    this.url = new URL(url);
  }

  /** @throws CutOff */
  *all(query: string): Task<Solution[]> {
    const rows = yield* this.some(query);
    if (rows.length < this.longest) return rows;
    this.longest = rows.length;
    if (rows.length < (yield* this.count(query)))
      throw new CutOff(`gives at most ${rows.length} rows a reply`);
    return rows;
  }

  *count(query: string): Task<number> {
    const [row] = yield* this.some(`SELECT (COUNT(*) AS ?count) WHERE { { ${query} } }`);
    return Number(row?.count?.value ?? 0);
  }

  /** As many rows as the server gives. */
  *some(query: string): Task<Solution[]> {
    const { m, url } = this;
    const form = new URLSearchParams([...url.searchParams, ['query', query]]);
    const user = [url.username, url.password].map(decodeURIComponent);
    const options =
      url.username === '' ? [] : [compound('authorization', compound('basic', ...user))];
    const [reply, module] = [new Var(), m.runtime.module('$validate_endpoint')];
    yield* solve(compound('use_module', compound('library', 'validate/endpoint')), module);
    const address = url.origin + url.pathname;
    yield* solve(
      compound('reply_to', address, new Str(String(form)), list(options), reply),
      module,
    );
    return (readJsonResults(mustBeText(deref(reply))) as Solutions).rows;
  }
}
