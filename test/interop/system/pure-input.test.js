// Lazy lists over streams, whose blocks are freed once the grammar has passed them.
import { FORMS, prologIn } from '../../support/forms.js';
import { cases } from '../../support/prolog.js';

const program = `
:- use_module(library(dcg/basics)).

lines(Count, Line, In) :-
    with_output_to(string(Text), forall(between(1, Count, _), writeln(Line))),
    open_string(Text, In).

skip(Count) --> ( { Count > 0 } -> [_], { Rest is Count - 1 }, skip(Rest) ; [] ).

place_after(Count, Line-Column-Characters) :-
    lines(400, 'ab🌳', In),
    phrase_from_stream(( skip(Count),
                         lookahead,
                         { garbage_collect },
                         lazy_list_location(stream(_, Line, Column, Characters)),
                         remainder(_)
                       ), In).

lookahead([Code|Rest], [Code|Rest]).

heap_at_end(Bytes) --> [_], !, heap_at_end(Bytes).
heap_at_end(Bytes) --> { garbage_collect, statistics(globalused, Bytes) }.
`;

const PLACES = [
  [0, '1-0-0'],
  [511, '128-3-511'],
  [512, '129-0-512'],
  [513, '129-1-513'],
  [1599, '400-3-1599'],
];

for (const form of FORMS)
  cases(
    `${form}: the place after`,
    PLACES.map(([count, place]) => [count, `place_after(${count}, P)`, [`P = ${place}`]]),
    { prolog: prologIn(form, { program }) },
  );

cases(
  'lazy input',
  [
    [
      'does not keep what has been parsed',
      'lines(100000, abcdefghi, _In), phrase_from_stream(heap_at_end(_Bytes), _In), _Bytes < 100000',
      ['true'],
    ],
  ],
  { program },
);
