// Runs one query against one program, and posts what happens.
import { Prolog } from './hornbeam/index.js';

const MOST_ANSWERS = 100;
const MOST_PIECES_OF_OUTPUT = 2000;

const post = (kind, text) => postMessage({ kind, text });

let pieces = 0;
function print(text) {
  if (++pieces <= MOST_PIECES_OF_OUTPUT) post('output', text);
  else if (pieces === MOST_PIECES_OF_OUTPUT + 1) post('error', 'Further output is not shown.');
}

async function run({ program, query }) {
  const prolog = new Prolog({ stdout: print, stderr: print, permissions: { write: true } });
  await prolog.consultTextAsync(await (await fetch('answers.pl')).text(), { name: 'answers.pl' });
  await prolog.consultTextAsync(program, { name: 'program' });
  let count = 0;
  for await (const { Line } of prolog.queryAsync('playground:answer(Query, Line)', {
    Query: query,
  })) {
    post('answer', String(Line));
    if (++count === MOST_ANSWERS) return `The first ${count} answers`;
  }
  if (count === 0) post('answer', 'false');
  return count === 1 ? '1 answer' : `${count} answers`;
}

addEventListener('message', ({ data }) => {
  run(data).then(
    (summary) => post('end', summary),
    (error) => {
      post('error', error.message);
      post('end', 'Error');
    },
  );
});
