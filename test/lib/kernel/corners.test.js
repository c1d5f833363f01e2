// Programs at the edges of the kernel's registers, stacks and collectors.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { answers } from '../../support/prolog.js';
import { FORMS, prologIn } from '../../support/forms.js';

const program = readFileSync(new URL('corners.pl', import.meta.url), 'utf8');
const corners = [...program.matchAll(/^corner\('(.*)'\)/gm)].map(([, about]) => about);

for (const form of FORMS) {
  let prolog;
  for (const about of corners)
    test.serial(`${form}: ${about}`, async (t) => {
      prolog ??= prologIn(form, {
        program: `${program} size(${form === 'stressed' ? 300 : 20_000}).`,
      });
      t.deepEqual(await answers(`once(corner('${about}'))`, { prolog }), ['true']);
    });
}
