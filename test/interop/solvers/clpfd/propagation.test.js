// Propagation must neither lose a solution nor admit a false one, whenever it happens.
import test from 'ava';
import { answers, createProlog } from '../../../support/prolog.js';
import { Models, VARIABLES } from './random-models.js';

const prolog = createProlog({ program: ':- use_module(library(clpfd)).' });
const all = `[${VARIABLES.join()}]`;

async function solutions(goal) {
  const found = await answers(`findall(${all}, (${goal}), _Found), msort(_Found, All)`, { prolog });
  return found[0].replace(/^.*All = /, '');
}

const orders = {
  'after the domains': ({ domains, constraints }) => `${domains}, ${constraints}, label(${all})`,
  'on a copy': ({ domains, constraints }) =>
    `findall(${all}, (${domains}, ${constraints}), [${all}]), labeling([ff,bisect], ${all})`,
  'again from their residual goals': ({ domains, constraints }) =>
    `findall(_Copy-_Goals, (${domains}, ${constraints}, copy_term(${all}, _Copy, _Goals)),
      [${all}-_Residue]), maplist(call, _Residue), labeling([down], ${all})`,
  'before all the variables are bound at once': ({ domains, constraints }) =>
    `findall(${all}, (${domains}, label(${all})), _Rows), ${domains}, ${constraints},
      member(${all}, _Rows)`,
  'before the domains': ({ domains, constraints }) =>
    `${constraints.includes('cumulative') ? domains : 'true'}, ${constraints}, ${domains},
      label(${all})`,
};

const MODELS = Number(process.env.CLPFD_MODELS ?? 30);

Object.entries(orders).forEach(([about, search], seed) => {
  test.serial(`constraints posted ${about} accept what they accept as tests`, async (t) => {
    const models = new Models(seed + 100);
    let solvable = 0;
    for (let i = 0; i < MODELS; i++) {
      const model = models.model();
      const expected = await solutions(`${model.domains}, label(${all}), ${model.constraints}`);
      t.is(await solutions(search(model)), expected, search(model));
      if (expected.startsWith('[[')) solvable++;
    }
    t.true(solvable > MODELS / 4);
  });
});

const FUNCTIONS = [
  ...['+', '*', '/\\', 'xor', '>>', '<<'].map((name) => [`A ${name} B`, 'true']),
  ...['//', 'div', 'mod', 'rem'].map((name) => [`A ${name} B`, 'B =\\= 0']),
  ['A rdiv B', 'B =\\= 0, A mod B =:= 0'],
  ['A ^ B', '(B >= 0 -> true ; abs(A) =:= 1)'],
  ['min(A, B)', 'true'],
  ['max(A, B)', 'true'],
];

for (const [call, isDefined] of FUNCTIONS) {
  test.serial(`${call} agrees with is/2, plain and reified, on integers of any size`, async (t) => {
    const models = new Models(call.length);
    for (let i = 0; i < MODELS / 2; i++) {
      const centre = models.pick([0n, 0n, 0n, 2n ** 53n, -(2n ** 53n), 10n ** 30n]);
      const range = (from) =>
        `(${from - BigInt(models.between(-2, 7))})..(${from + BigInt(models.between(2, 7))})`;
      const domains = `A in ${range(centre)}, B in ${range(0n)}`;
      const results =
        centre === 0n ? range(BigInt(models.between(-9, 9))) : models.pick(['inf..0', '1..sup']);
      const tested = `${domains}, label([A,B]), ${isDefined}, C is ${call}, C in ${results}, D = 1`;
      const expected = await solutions(tested);
      const posted = `${domains}, C in ${results}, C #= ${call}, D = 1, label([B,A])`;
      const reified = `${domains}, C in ${results}, C #= ${call} #<==> D, label([A,B]), D = 1`;
      t.not(expected.slice(0, 6), 'raises');
      t.is(await solutions(posted), expected, posted);
      t.is(await solutions(reified), expected, reified);
    }
  });
}
