import { spawnSync } from 'node:child_process';
import test from 'ava';

test('the command runs a goal that autoloads a library', (t) => {
  const goal = 'append(X, [c], [a,b,c]), writeln(X)';
  const { stdout } = spawnSync(process.execPath, ['dist/cli.cjs', '-g', goal, '-t', 'halt']);
  t.is(String(stdout), '[a,b]\n');
});
