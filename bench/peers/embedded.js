// Runs a Prolog that is a Node package: `embedded.js ENGINE [--goal GOAL] [FILE]`. Without a goal,
// it times the file's bench/1 and prints as driver.pl does.
import { readdirSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { goal: { type: 'string' } },
});

/** What makes each read and run a program that is written for SWI-Prolog, as far as it can. */
const PRELUDES = {
  trealla: `:- use_module(library(lists)). :- use_module(library(assoc)). :- use_module(library(dcgs)).
    :- use_module(library(freeze)). :- use_module(library(aggregate)). :- use_module(library(pairs)).`,
  tau: ':- use_module(library(lists)). :- op(1150, fx, dynamic).',
};

/** Each loads a program, and gives a function that runs a goal for its output. */
const engines = {
  async library(source) {
    const { Prolog } = await import('../../dist/index.js');
    const prolog = new Prolog({ permissions: { read: true, write: true } });
    prolog.consultText(source);
    return (goal) => prolog.once(`with_output_to(string(Text), \\+ \\+ (${goal}))`).Text;
  },

  async 'swipl-wasm'(source) {
    const { default: start } = await import('swipl-wasm');
    const { prolog, FS } = await start({ arguments: ['-q'] });
    // It has a file system of its own, in memory.
    for (const name of values.goal === undefined ? [] : readdirSync('.'))
      FS.writeFile(name, readFileSync(name));
    FS.writeFile('/program.pl', source);
    prolog.call("consult('/program.pl')");
    return (goal) => prolog.query(`with_output_to(atom(Text), \\+ \\+ (${goal}))`).once().Text;
  },

  async trealla(source) {
    const { load, Prolog } = await import('trealla');
    await load();
    const prolog = new Prolog();
    await prolog.consultText(`${PRELUDES.trealla}\n${source}`);
    return async (goal) => {
      const result = await prolog.queryOnce(`\\+ \\+ (${goal}).`);
      if (result.status !== 'success') throw new Error(JSON.stringify(result));
      return result.stdout;
    };
  },

  async tau(source) {
    const { default: pl } = await import('tau-prolog');
    (await import('tau-prolog/modules/lists.js')).default(pl);
    const session = pl.create(Infinity);
    let text = '';
    const put = (piece) => Boolean((text += piece));
    session.set_current_output(
      new pl.type.Stream({ put, flush: () => true }, 'write', 'out', 'text', false, 'eof_code'),
    );
    const step = (method, ...args) =>
      new Promise((success, error) => session[method](...args, { success, error, fail: error }));
    await step('consult', `${PRELUDES.tau}\n${source}`);
    return async (goal) => {
      text = '';
      await step('query', `\\+ \\+ (${goal}).`);
      await step('answer');
      return text;
    };
  },
};

/** Repeats within one query for a second or so, since a query itself costs Trealla tens of ms. */
async function meanSeconds(run) {
  for (let count = 1; ;) {
    const start = performance.now();
    await run(`between(1, ${count}, _), \\+ bench(_) -> fail ; true`);
    const seconds = (performance.now() - start) / 1000;
    if (seconds >= 0.8) return seconds / count;
    count = Math.ceil(count * Math.min(20, 1.1 / seconds));
  }
}

const [engine, file] = positionals;
const run = await engines[engine](file === undefined ? '' : readFileSync(file, 'utf8'));
if (values.goal !== undefined) {
  const text = await run(values.goal);
  if (typeof text !== 'string') throw new Error('The goal did not succeed');
  console.log(text);
} else if (file !== undefined) {
  // The first run is never timed, since it may set up data. A long one is warm-up enough.
  const start = performance.now();
  console.log(await run('bench(A), writeq(A)'));
  if (performance.now() - start < 1000) await meanSeconds(run);
  console.log(await meanSeconds(run));
}
