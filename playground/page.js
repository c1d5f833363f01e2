import { examples } from './examples.js';

const [example, program, query, run, stop, results, status] = [
  'example',
  'program',
  'query',
  'run',
  'stop',
  'results',
  'status',
].map((id) => document.getElementById(id));
let worker;

function show(kind, text) {
  results.append(
    Object.assign(document.createElement('span'), { className: kind, textContent: text }),
  );
}

/** Ending the worker stops anything, even a built-in that never looks up. */
function finish(text) {
  worker?.terminate();
  worker = undefined;
  status.textContent = text;
  stop.disabled = true;
}

function start(event) {
  event.preventDefault();
  finish('Running…');
  stop.disabled = false;
  results.replaceChildren();
  worker = new Worker('worker.js', { type: 'module' });
  worker.addEventListener('message', ({ data: { kind, text } }) =>
    kind === 'end' ? finish(text) : show(kind, text),
  );
  worker.addEventListener('error', ({ message }) =>
    finish(message ?? 'Hornbeam could not be loaded'),
  );
  worker.postMessage({ program: program.value, query: query.value });
}

/** Edits are kept for as long as the page is open, so that choosing another example loses nothing. */
function keepEdits() {
  Object.assign(examples[example.selectedIndex], { program: program.value, query: query.value });
}

function choose() {
  ({ program: program.value, query: query.value } = examples[example.selectedIndex]);
  results.replaceChildren();
  finish('Ready');
}

example.append(...examples.map(({ title }) => new Option(title)));
example.addEventListener('change', choose);
program.addEventListener('input', keepEdits);
query.addEventListener('input', keepEdits);
run.form.addEventListener('submit', start);
stop.addEventListener('click', () => finish('Stopped'));
program.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run.form.requestSubmit();
});
choose();
