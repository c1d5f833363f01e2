// The data libraries, on generated records.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, isSelected, printTable, scratchFolder } from '../measure.js';

const RECORDS = 40_000;

const PROGRAM = String.raw`
:- use_module(library(http/json)).
:- use_module(library(http/html_write)).
:- use_module(library(csv)).
:- use_module(library(pcre)).
:- use_module(library(yaml)).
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

const WORKLOADS = {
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
    goal: `aggregate_all(count, (between(1, ${RECORDS}, N), S is N*9973, format_time(atom(A), '%FT%T%:z', S), parse_time(A, _)), Answer)`,
  },
  Base64: {
    setup: "read_file_to_string('people.csv', Text, [])",
    goal: 'base64(Text, Encoded), base64(Plain, Encoded), atom_length(Plain, Answer)',
  },
};

function writeInputs(folder) {
  const people = Array.from({ length: RECORDS }, (_, id) => ({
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
      people.slice(0, RECORDS / 10),
      ({ id, email, tags }) => `- id: ${id}\n  email: ${email}\n  tags: [${tags.join(', ')}]`,
    ),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

export default async function () {
  const names = Object.keys(WORKLOADS).filter(isSelected);
  if (names.length === 0) return;
  const cwd = scratchFolder();
  writeInputs(cwd);
  const rows = [];
  for (const name of names)
    rows.push(await compare(name, { files: ['data.pl'], cwd, ...WORKLOADS[name] }));
  printTable('Data formats', rows);
}
