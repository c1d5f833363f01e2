// The data libraries, on generated records.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PROGRAM = String.raw`
:- if(exists_source(library(json))).
:- use_module(library(json)).
:- else.
:- use_module(library(http/json)).
:- endif.
:- use_module(library(http/html_write)).
:- use_module(library(csv)).
:- use_module(library(pcre)).
:- if(exists_source(library(yaml))).
:- use_module(library(yaml)).
:- endif.
:- use_module(library(date)).
:- use_module(library(base64)).

dicts(Dicts) :- open('people.json', read, In), json_read_dict(In, Dicts), close(In).
count_lines(In, N0, N) :-
    json_read_dict(In, Value, [end_of_file(end)]),
    ( Value == end -> N = N0 ; N1 is N0+1, count_lines(In, N1, N) ).
written(Goal, Length) :- with_output_to(string(Text), Goal), string_length(Text, Length).
rows(Rows) :- csv_read_file('people.csv', Rows).
lines(Lines) :- read_file_to_string('people.csv', Text, []), split_string(Text, "\n", "", Lines).
table_row(Row, tr(Cells)) :- findall(td(Field), arg(_, Row, Field), Cells).
`;

const goals = (records) => ({
  'read JSON': { goal: 'dicts(L), length(L, Answer)' },
  'read JSON lines': { goal: "open('people.jsonl', read, In), count_lines(In, 0, Answer)" },
  'write JSON': { setup: 'dicts(L)', goal: 'written(json_write_dict(current_output, L), Answer)' },
  'read CSV': { goal: 'rows(L), length(L, Answer)' },
  'write CSV': {
    setup: 'rows(L)',
    goal: 'written(csv_write_stream(current_output, L, []), Answer)',
  },
  'read YAML': { goal: "yaml_read('people.yaml', L), length(L, Answer)" },
  'write HTML': {
    setup: 'rows(L), maplist(table_row, L, Rows)',
    goal: 'phrase(html(table(Rows)), Tokens), written(print_html(Tokens), Answer)',
  },
  'match patterns': {
    setup: 'lines(L)',
    goal: String.raw`aggregate_all(count, (member(S, L), re_matchsub("(\\w+)@([\\w.]+)", S, _, [])), Answer)`,
  },
  'format and parse times': {
    goal: `aggregate_all(count, (between(1, ${records}, N), S is N*9973, format_time(atom(A), '%FT%T%:z', S), parse_time(A, _)), Answer)`,
  },
  Base64: {
    setup: "read_file_to_string('people.csv', Text, [])",
    goal: 'base64(Text, Encoded), base64(Plain, Encoded), atom_length(Plain, Answer)',
  },
});

function writeInputs(folder, records) {
  const people = Array.from({ length: records }, (_, id) => ({
    id,
    name: `Person "${id}", of somewhere`,
    email: `person${id}@example.org`,
    score: (id % 997) + 0.25,
    tags: [`group${id % 13}`, `team${id % 101}`],
  }));
  const lines = (items, line) => items.map((item) => `${line(item)}\n`).join('');
  const files = {
    'data.pl': PROGRAM,
    'people.json': JSON.stringify(people, undefined, 2),
    'people.jsonl': lines(people, JSON.stringify),
    'people.csv': lines(people, ({ id, name, email, score }) =>
      [id, `"${name.replaceAll('"', '""')}"`, email, score].join(),
    ),
    'people.yaml': lines(
      people,
      ({ id, email, tags }) => `- id: ${id}\n  email: ${email}\n  tags: [${tags.join(', ')}]`,
    ),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** 40,000 records at scale 1. */
export default function (cwd, scale) {
  const records = 40_000 * scale;
  writeInputs(cwd, records);
  const entries = Object.entries(goals(records));
  return Object.fromEntries(
    entries.map(([name, goal]) => [name, { cwd, files: ['data.pl'], ...goal }]),
  );
}
