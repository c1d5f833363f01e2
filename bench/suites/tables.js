// Three checks on each row of a table and a unique key, beside DuckDB. All are whole processes.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HORNBEAM, isSelected, printTable, runProcess, scratchFolder } from '../measure.js';

const PEER = new URL('../peers/duckdb.js', import.meta.url).pathname;
const ROWS = 650_000;
const REPEATS = 3;
const SHOPS = ['Gent', 'Zürich', '"Leeds, north"', 'Porto', 'Kraków'];
const STATES = ['open', 'paid', 'sent'];

const CHECKS = {
  quantity: 'must(Row/quantity, Row.quantity > 0, "~w is no quantity"-[Row.quantity])',
  total: 'must(Row/total, Row.total =:= Row.quantity * Row.price, "the total is wrong")',
  state: 'must(Row/state, memberchk(Row.state, [open, paid, sent]), "unknown state")',
  id: 'must_be_unique(Row/id)',
};
const HEADS = { 'row(Row)': 'row(Row)) :-', 'csv(Rows)': 'csv(Rows)) :- member(Row, Rows),' };

const QUERY = `SELECT count(*) FILTER (quantity <= 0) + count(*) FILTER (total <> quantity * price)
    + count(*) FILTER (state NOT IN ('open', 'paid', 'sent')) + count(*) - count(DISTINCT id)
  FROM read_csv('orders.csv', types = {'price': 'DECIMAL(12, 2)', 'total': 'DECIMAL(12, 2)'})`;

/** Each check fails for about one row in 10,000. */
function order(n) {
  const [quantity, cents] = [n % 10_007 === 0 ? 0 : 1 + (n % 19), 100 + ((n * 37) % 9000)];
  const [price, total] = [cents, quantity * cents + Number(n % 10_009 === 0)];
  return [
    `A-${n % 10_037 === 0 ? n - 1 : n}`,
    `2026-0${1 + (n % 9)}-${10 + (n % 19)}`,
    SHOPS[n % SHOPS.length],
    `SKU${(n * 7) % 5000}`,
    quantity,
    ...[price, total].map((amount) => (amount / 100).toFixed(2)),
    n % 10_039 === 0 ? 'lost' : STATES[n % STATES.length],
  ].join();
}

function writeOrders(file, count) {
  writeFileSync(file, 'id,date,shop,sku,quantity,price,total,state\n');
  for (let from = 1; from <= count; from += 10_000)
    appendFileSync(file, Array.from({ length: 10_000 }, (_, i) => `${order(from + i)}\n`).join(''));
}

async function fastest(command, cwd, repeats) {
  const runs = [];
  for (let i = 0; i < repeats; i++) runs.push(await runProcess(command, { cwd }));
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

export default async function () {
  const cwd = scratchFolder();
  const results = [];
  for (const [count, repeats, forms] of [
    [ROWS, REPEATS, Object.keys(HEADS)],
    [10 * ROWS, 1, ['row(Row)']],
  ]) {
    if (!isSelected(count === ROWS ? 'orders' : 'tenfold')) continue;
    writeOrders(join(cwd, 'orders.csv'), count);
    const theirs = await fastest([process.execPath, PEER, QUERY], cwd, REPEATS);
    for (const form of forms) {
      const rules = Object.entries(CHECKS).map(
        ([name, goal]) => `check(${name}, ${HEADS[form]} ${goal}.\n`,
      );
      writeFileSync(join(cwd, 'rules.pl'), rules.join(''));
      const words = ['validate', '--format=json', '--rules=rules.pl', 'orders.csv'];
      const ours = await fastest([...HORNBEAM, ...words], cwd, repeats);
      const { errors } = JSON.parse(ours.stdout).summary;
      if (errors !== Number(theirs.stdout))
        throw new Error(`${errors} errors, but DuckDB finds ${theirs.stdout}${theirs.stderr}`);
      results.push({
        document: form,
        rows: count,
        'file MB': Math.round(statSync(join(cwd, 'orders.csv')).size / 1e6),
        seconds: ours.seconds,
        MB: Math.round(ours.megabytes),
        'DuckDB seconds': theirs.seconds,
        'DuckDB MB': Math.round(theirs.megabytes),
        'times as long': ours.seconds / theirs.seconds,
      });
    }
  }
  if (results.length > 0) printTable('Validating a table', results);
}
