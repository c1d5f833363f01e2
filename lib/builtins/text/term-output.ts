/** Writing terms. */
import { det, type Builtin } from '../../engine/builtin.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { termText, type WriteOptions } from '../../syntax/writer.ts';

function writer(name: string, options: Omit<WriteOptions, 'operators'>, ending = ''): Builtin[] {
  return [
    det(name, 1, (m, term) => {
      m.output.write(termText(term, { ...options, operators: m.runtime.user.operators }) + ending);
      return true;
    }),
    det(name, 2, (m, stream, term) => {
      mustBeOutput(m, stream).write(
        termText(term, { ...options, operators: m.runtime.user.operators }) + ending,
      );
      return true;
    }),
  ];
}

export const termOutput = [
  ...writer('write', { numberVars: true }),
  ...writer('writeln', { numberVars: true }, '\n'),
  ...writer('writeq', { numberVars: true, quoted: true }),
];
