// Writing and reading a text file of 14 MB, beside swipl.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, printTable, scratchFolder } from '../measure.js';

const LINES = 500_000;

const PROGRAM = `
write_lines(File, Size) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(between(1, ${LINES}, N), (write(Out, 'a line of caf\\xe9\\ text '), write(Out, N), nl(Out))),
                       close(Out)),
    size_file(File, Size).

reading(File, Reader, Count) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), (call(Reader, In), character_count(In, Count)), close(In)).

chars(In) :- get_char(In, Char), ( Char == end_of_file -> true ; chars(In) ).
lines(In) :- read_line_to_string(In, Line), ( Line == end_of_file -> true ; lines(In) ).
whole(In) :- read_string(In, _, _).
grammar(In) :- phrase_from_stream(anything, In).

anything --> [_], !, anything.
anything --> [].
`;

export default async function () {
  const folder = scratchFolder();
  const [program, input, output] = ['streams.pl', 'in.txt', 'out.txt'].map((name) =>
    join(folder, name),
  );
  writeFileSync(program, PROGRAM);
  writeFileSync(
    input,
    Array.from({ length: LINES }, (_, n) => `a line of café text ${n}\n`).join(''),
  );
  const files = [program];
  const rows = [await compare('write', { files, goal: `write_lines('${output}', Answer)` })];
  for (const reader of ['chars', 'lines', 'whole', 'grammar'])
    rows.push(await compare(reader, { files, goal: `reading('${input}', ${reader}, Answer)` }));
  printTable('Streams', rows);
}
