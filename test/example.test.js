import test from 'ava';
import { runCommand } from './support/prolog.js';

test('the example of npm start shelves a delivery', async (t) => {
  const stdout = `Hedges & Hornbeams          east2 (Botany)
Waders of the Estuary       east1 (Nature)
Dovetails by Hand           no shelf takes joinery
Rye for Beginners           unknown subject "baking"
Wrong password.
Signed for.
`;
  t.deepEqual(await runCommand(['examples/library-catalogue/main.pl']), {
    stdout,
    stderr: '',
    status: 0,
  });
});
