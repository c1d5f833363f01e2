// tnot/1 against the definition of the well-founded model. swipl is no oracle here: it leaves some
// true answers of these programs undefined.
import test from 'ava';
import { createProlog } from '../../support/prolog.js';
import { tabledProgram } from './random-programs.js';

const DOMAIN = [0, 1, 2, 3];

function groundRules(program) {
  const assignments = DOMAIN.flatMap((X) =>
    DOMAIN.flatMap((Y) => DOMAIN.map((Z) => ({ X, Y, Z }))),
  );
  return program.match(/^[te]\d.*/gm).flatMap((rule) =>
    assignments.map((values) => {
      const [head, ...body] = rule
        .replace(/[XYZ]/g, (name) => values[name])
        .match(/(tnot\()?\w+\(\d,\d\)/g);
      const negated = body.filter((literal) => literal.startsWith('tnot('));
      return {
        head,
        positive: body.filter((literal) => !negated.includes(literal)),
        negative: negated.map((literal) => literal.slice(5)),
      };
    }),
  );
}

/** What follows if exactly the atoms outside `assumed` are taken to be false. */
function consequences(rules, assumed) {
  const usable = rules.filter(({ negative }) => !negative.some((atom) => assumed.has(atom)));
  const found = new Set();
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const { head, positive } of usable)
      if (positive.every((atom) => found.has(atom))) found.add(head);
  }
  return found;
}

function wellFoundedModel(rules) {
  for (let certain = new Set(); ;) {
    const possible = consequences(rules, certain);
    const next = consequences(rules, possible);
    if (next.size === certain.size)
      return [...possible].map((atom) => `${atom} ${certain.has(atom)}`);
    certain = next;
  }
}

test('random programs with negation have their well-founded model', (t) => {
  const prolog = createProlog({ program: ':- multifile query/1.' });
  for (let seed = 1000; seed < 1300; seed++) {
    const program = tabledProgram(seed, true);
    prolog.consultText(program);
    const goal =
      'member(N, Names), call_delays(call(N, X, Y), _D), (_D == true -> T = true ; T = false)';
    const found = prolog
      .all(goal, { Names: [2, 0, 1].map((i) => `t${seed}_${i}`) })
      .map(({ N, X, Y, T }) => `${N}(${X},${Y}) ${T}`);
    const expected = wellFoundedModel(groundRules(program)).filter((line) => line.startsWith('t'));
    t.deepEqual(found.sort(), expected.sort(), program);
  }
});
