// Programs that use the installed package.

/** It reaches each kind of npm package that is loaded on first use. */
export const CLIENT = `import { parseTurtle, Prolog } from 'hornbeam';
const prolog = new Prolog();
prolog.define('double(+, -)', (n) => n * 2);
prolog.once('use_module(library(yaml)), open_string("a: 1", _S), yaml_read(_S, _)');
prolog.once('crypto_password_hash(a, _, [algorithm(bcrypt), cost(4)])');
console.log(
  prolog.once('double(21, X)').X,
  prolog.once('load_html(string("<a>"), _D, [dialect(html5)]), sub_term(element(a, _, _), _D), X = a').X,
  parseTurtle('<a:s> <a:p> "\\\\u00e9" .').triples.length,
  prolog.once('crypto_data_hash(abc, X, [algorithm(md5)])').X,
);`;

export const CLIENT_OUTPUT = '42 a 1 900150983cd24fb0d6963f7d28e17f72\n';

export const TYPED_CLIENT = `import { Compound, parseTurtle, Prolog, PrologError, rdfDataset, type Value } from 'hornbeam';
import { install } from 'hornbeam/tau';

const prolog = new Prolog({ permissions: { read: ['data'] }, stdout: (text) => text.length });
prolog.define('double(+, -)', (n: number) => n * 2);
prolog.define('row(+, -)', async function* (table: string) { yield { table }; });

const child: string | undefined = prolog.once<{ C: string }>('parent(P, C)', { P: 'ada' })?.C;
const value: Value | undefined = prolog.prepare('X = f(1)').once()?.X;
if (value instanceof Compound) value.args.length;
for await (const { X } of prolog.queryAsync<{ X: number }>('X = 1', {}, { timeout: 500 })) X.toFixed();
try {
  prolog.consult('rules.pl');
} catch (error) {
  if (error instanceof PrologError) error.location?.line.toFixed();
}
const subject: string | undefined = parseTurtle('').triples[0]?.subject.value;
const size: number = rdfDataset(prolog).size;
install({}, { permissions: { write: true } });
// @ts-expect-error
prolog.once(42);
// @ts-expect-error
new Prolog({ tier: 'fast' });
export { child, size, subject };`;
