// Writing and reading a text file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PROGRAM = `
write_lines(File, Count, Size) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(between(1, Count, N), (write(Out, 'a line of caf\\xe9\\ text '), write(Out, N), nl(Out))),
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

/** 14 MB at scale 1. */
export default function (cwd, scale) {
  const length = 500_000 * scale;
  writeFileSync(join(cwd, 'streams.pl'), PROGRAM);
  writeFileSync(
    join(cwd, 'in.txt'),
    Array.from({ length }, (_, n) => `a line of café text ${n}\n`).join(''),
  );
  const running = (goal) => ({ cwd, files: ['streams.pl'], goal });
  const reading = (reader) => running(`reading('in.txt', ${reader}, Answer)`);
  return {
    'write lines': running(`write_lines('out.txt', ${length}, Answer)`),
    get_char: reading('chars'),
    read_line_to_string: reading('lines'),
    read_string: reading('whole'),
    phrase_from_stream: reading('grammar'),
  };
}
