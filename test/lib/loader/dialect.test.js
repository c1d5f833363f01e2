import test from 'ava';
import { session } from '../interactive/_session.js';

test('the library of a dialect is not read in that dialect', (t) => {
  const report = ':- prolog_load_context(dialect, Dialect), writeln(Dialect).\n';
  const { stdout } = session(['-p', 'library=lib', '-g', 'halt', 'main.pl'], {
    'lib/dialect/other.pl': `:- module(other, []).\n${report}`,
    'main.pl': `:- expects_dialect(other).\n${report}`,
  });
  t.is(stdout, 'swi\nother\n');
});
