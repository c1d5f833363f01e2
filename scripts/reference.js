// Rewrites docs/reference/ from the PlDoc comments and the help texts, as help/1 reads them.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { bundle, generated, root } from './bundle.js';
import { libraryModule } from './embed.js';

export const FOLDER = join(root, 'docs/reference');

const NOTICE =
  '<!-- Written by `npm run reference`, from the comments and help texts in prolog/. -->';

const AREAS = {
  'help/control.txt': 'Control',
  'help/terms.txt': 'Terms and text',
  'help/program.txt': 'The program and the database',
  'help/threads.txt': 'Threads',
  'help/io.txt': 'Input, output and the system',
};
const FUNCTIONS = 'help/functions.txt';

/** The product's own reader of the help texts, which the package does not export. */
async function importSource() {
  const from = (path) => `from ${JSON.stringify(join(root, path))};`;
  const entry = `export { sources } from '#library';
    export * ${from('lib/interactive/toplevel/manual.ts')}
    export { exportsOf, libraryName } ${from('lib/interactive/toplevel/names.ts')}
    export { BUILTINS } ${from('lib/builtins/index.ts')}
    export { FUNCTIONS } ${from('lib/engine/arithmetic/functions.ts')}`;
  // That of the browser has the texts inline.
  const texts = generated(/^#library$/, () => libraryModule('browser'));
  const { output } = await bundle(
    'node',
    { input: '#entry', plugins: [generated(/^#entry$/, () => entry), texts], write: false },
    {},
  );
  return import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
}

const source = await importSource();
const { aboutLibrary, describes, exportsOf, libraryName } = source;
const paths = [...source.sources.keys()];
const topics = source.manual().filter(({ text }) => text !== '');
const isOffered = ({ name }) => !/^\$./.test(name);

const builtIn = [
  ...source.BUILTINS.keys(),
  ...paths.filter((path) => path.startsWith('boot/')).flatMap(exportsOf),
].filter(isOffered);
const builtInTopics = topics.filter(({ library, path }) => !library && path !== FUNCTIONS);
const functionTopics = topics.filter(({ path }) => path === FUNCTIONS);

/** A library may pass on a built-in, or a predicate of a library that it loads. */
function topicFor(library, { name, arity }) {
  const text = source.sources.get(`library/${library}.pl`);
  const fitting = topics.filter(
    (topic) => topic.path !== FUNCTIONS && describes(topic, name, arity),
  );
  return (
    fitting.find((topic) => topic.library === library) ??
    fitting.find((topic) => !topic.library || text.includes(`${posix.basename(topic.library)})`))
  );
}

const libraries = paths
  .filter((path) => libraryName(path) !== undefined)
  .map((path) => ({ name: libraryName(path), exports: exportsOf(path).filter(isOffered) }));

/** What is offered, and has no sentence that help/1 could show. */
export function undescribed() {
  const lacking = (where, functors, hasTopic) =>
    functors
      .filter((each) => !hasTopic(each))
      .map(({ name, arity }) => `${where}: ${name}/${arity}`);
  const isAmong = (known) => (each) =>
    known.some((topic) => describes(topic, each.name, each.arity));
  return [
    ...lacking('system', builtIn, isAmong(builtInTopics)),
    ...lacking('function', [...source.FUNCTIONS.keys()], isAmong(functionTopics)),
    ...libraries.flatMap(({ name, exports }) => [
      ...(aboutLibrary(name) === '' ? [`${name}: the <module> comment`] : []),
      ...lacking(name, exports, (each) => topicFor(name, each)),
    ]),
  ];
}

/** Prolog's symbols are Markdown's too. Lines that stand indented, or between `==`, are code. */
function markdown(text) {
  return text
    .split(/^==$/m)
    .flatMap((part, i) =>
      i % 2 === 1 ? `\`\`\`prolog${part}\`\`\`` : part.trim().split(/\n\n+/).map(paragraph),
    )
    .filter((part) => part !== '')
    .join('\n\n');
}

function paragraph(text) {
  if (/^ {2,}[^-* ]/.test(text)) return `\`\`\`text\n${text}\n\`\`\``;
  return text
    .replace(/`[^`]*`|[\\*<[|]|(?<!\w)_|^[#>=+]/gm, (part) =>
      part.length > 1 ? part : `\\${part}`,
    )
    .replace(/^@(\w)(\w*) /gm, (_, first, rest) => `- ${first.toUpperCase()}${rest}: `);
}

function entry({ heads, text }) {
  const names = [...new Set(heads.map(({ name }) => `\`${name}\``))].join(', ');
  const lines = heads.map((head) => head.text).join('\n');
  return `### ${names}\n\n\`\`\`prolog\n${lines}\n\`\`\`\n\n${markdown(text)}`;
}

const page = (title, ...parts) => `${[`# ${title}`, NOTICE, ...parts.flat()].join('\n\n')}\n`;

function builtInPage() {
  const areaOf = ({ path }) => AREAS[path] ?? 'More';
  const areas = [...new Set([...Object.values(AREAS), ...builtInTopics.map(areaOf)])];
  return page(
    'Built-in predicates',
    'These need no import. An argument in square brackets may be left out.',
    areas.flatMap((area) => [
      `## ${area}`,
      ...builtInTopics.filter((topic) => areaOf(topic) === area).map(entry),
    ]),
  );
}

function libraryPage({ name, exports }) {
  const [title, ...about] = aboutLibrary(name).split('\n');
  const described = new Set(exports.flatMap((each) => topicFor(name, each) ?? []));
  return page(
    `library(${name}): ${markdown(title)}`,
    `\`\`\`prolog\n:- use_module(library(${name})).\n\`\`\``,
    markdown(about.join('\n')) || [],
    described.size > 0 ? ['## Predicates', ...[...described].map(entry)] : [],
  );
}

function indexPage() {
  const row = ({ name }) =>
    `| [${name}](library/${name}.md) | ${markdown(aboutLibrary(name).split('\n')[0])} |`;
  return page(
    'Predicate reference',
    'To look up a predicate by its name, ask the command. `apropos(Word)` searches the descriptions.',
    "```sh\nhornbeam -g 'help(atom_length)' -t halt\n```",
    'The same texts are here: the [built-in predicates](built-ins.md), the [arithmetic functions](functions.md), and a page for each library.',
    ['| Library | For |', '| --- | --- |', ...libraries.map(row)].join('\n'),
  );
}

/** The text of each page, by its path in the folder. */
export function pages() {
  return new Map([
    ['README.md', indexPage()],
    ['built-ins.md', builtInPage()],
    [
      'functions.md',
      page(
        'Arithmetic functions',
        'is/2 and the comparisons evaluate these.',
        functionTopics.map(entry),
      ),
    ],
    ...libraries.map((library) => [`library/${library.name}.md`, libraryPage(library)]),
  ]);
}

if (process.argv[1] === import.meta.filename) {
  rmSync(FOLDER, { recursive: true, force: true });
  for (const [path, text] of pages()) {
    mkdirSync(dirname(join(FOLDER, path)), { recursive: true });
    writeFileSync(join(FOLDER, path), text);
  }
}
