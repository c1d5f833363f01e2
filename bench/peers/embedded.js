// Runs a benchmark program in a Prolog that is a Node package, and prints as driver.pl does.
import { readFileSync } from 'node:fs';

/** Each loads a program, and gives a function that runs a goal for its output. */
const engines = {
  async library(source) {
    const { Prolog } = await import('../../dist/index.js');
    const prolog = new Prolog();
    prolog.consultText(source);
    return (goal) => prolog.once(`with_output_to(string(Text), \\+ \\+ (${goal}))`).Text;
  },

  async 'swipl-wasm'(source) {
    const { default: start } = await import('swipl-wasm');
    const { prolog, FS } = await start({ arguments: ['-q'] });
    FS.writeFile('/program.pl', source);
    prolog.call("consult('/program.pl')");
    return (goal) => prolog.query(`with_output_to(atom(Text), \\+ \\+ (${goal}))`).once().Text;
  },

  async trealla(source) {
    const { load, Prolog } = await import('trealla');
    await load();
    const prolog = new Prolog();
    await prolog.consultText(source);
    return async (goal) => (await prolog.queryOnce(`\\+ \\+ (${goal}).`)).stdout;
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
    await step('consult', `:- use_module(library(lists)).\n${source}`);
    return async (goal) => {
      text = '';
      await step('query', `\\+ \\+ (${goal}).`);
      await step('answer');
      return text;
    };
  },
};

async function meanSeconds(run) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < 1000; count++) await run('bench(_)');
  return (performance.now() - start) / 1000 / count;
}

const [engine, file] = process.argv.slice(2);
const run = await engines[engine](file === undefined ? '' : readFileSync(file, 'utf8'));
if (file !== undefined) {
  const start = performance.now();
  console.log(await run('bench(A), writeq(A)'));
  const first = (performance.now() - start) / 1000;
  // A run this long has warmed the engine by itself.
  if (first < 1) await meanSeconds(run);
  console.log(first > 3 ? first : await meanSeconds(run));
}
