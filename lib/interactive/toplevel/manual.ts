/** The entries that help/1 and apropos/1 search: PlDoc comments, and the files under `help/`. */
import { sources } from '#library';
import { exportsOf, libraryName } from './names.ts';

export interface Head {
  readonly text: string;
  readonly name: string;
  readonly arities: [least: number, most: number];
}

export interface Topic {
  readonly heads: Head[];
  readonly text: string;
  /** Undefined for a built-in. */
  readonly library: string | undefined;
  /** The file that holds the text, such as `help/io.txt`. */
  readonly path: string;
}

const INFIX = /^[+\-?:@]?\w+ (\S+) [+\-?:@]?\w+$/;

const isOffered = (path: string): boolean =>
  path.startsWith('boot/') || libraryName(path) !== undefined;

function headOf(text: string): Head {
  const plain = text.replace(/ is (det|semidet|nondet|multi|failure|undefined)\b.*|\.$/, '');
  const infix = INFIX.exec(plain);
  if (infix !== null) return { text, name: infix[1]!, arities: [2, 2] };
  const [, name = plain, inside, slashes] =
    /^(?:\w+:)?'?(.+?)'?(?:\((.*)\))?(\/\/)?$/.exec(plain) ?? [];
  const args = inside?.replace(/\([^()]*\)/g, '').split(',') ?? [];
  const most = inside?.includes('...') ? Infinity : args.length + (slashes === undefined ? 0 : 2);
  const least = args.filter((each) => !/^\s*(\[|\.\.\.)/.test(each)).length;
  return { text, name, arities: [least, most] };
}

function helpFileTopics(path: string, source: string): Topic[] {
  let library: string | undefined;
  return source.split('\n').flatMap((line) => {
    library = /^\[(.*)\]$/.exec(line)?.[1] ?? library;
    const [, heads, text] = /^(?!# )(.*?) -- (.*)$/.exec(line) ?? [];
    if (heads === undefined) return [];
    return { heads: heads.split(' & ').map(headOf), text: wrapped(text!), library, path };
  });
}

function wrapped(text: string): string {
  return text.replace(/(.{1,74})(?: |$)/g, '$1\n').trimEnd();
}

/** Whether the topic is about a predicate of this name, and of this arity if one is given. */
export function describes({ heads }: Pick<Topic, 'heads'>, name: string, arity?: number): boolean {
  return heads.some(
    ({ name: own, arities: [least, most] }) =>
      own === name && (arity === undefined || (arity >= least && arity <= most)),
  );
}

/** The files whose exports may be described in this one: itself, or those that it is a part of. */
function wholesOf(path: string): string[] {
  if (isOffered(path)) return [path];
  const folder = path.replace(/(\/support)?\/[^/]*$/, '');
  const whole = `${folder}.pl`;
  return [...sources.keys()].filter(
    (other) =>
      isOffered(other) &&
      (sources.has(whole) ? other === whole : other.startsWith(folder.replace(/\/data$/, ''))),
  );
}

function commentTopics(path: string, source: string): Topic[] {
  const wholes = wholesOf(path).map((whole) => ({ whole, exports: exportsOf(whole) }));
  return [...source.matchAll(/^((?:%!.*\n)+)((?:%(?!!).*\n)*)/gm)].flatMap(([, lines, text]) => {
    const heads = lines!
      .replace(/\n%! {4,}/g, ' ')
      .trimEnd()
      .split('\n')
      .map((line) => headOf(line.slice(2).trim()));
    const home = wholes.find(({ exports }) =>
      exports.some(({ name, arity }) => describes({ heads }, name, arity)),
    );
    if (home === undefined) return [];
    return {
      heads,
      text: text!.replace(/^% {0,3}/gm, '').trim(),
      library: libraryName(home.whole),
      path,
    };
  });
}

/** The text of a library's `<module>` comment. */
export function aboutLibrary(library: string): string {
  return (
    /\/\*\* <module> (.*?)\*\//s.exec(sources.get(`library/${library}.pl`)!)?.[1]!.trim() ?? ''
  );
}

function readTopics(): Topic[] {
  return [...sources.keys()].flatMap((path) => {
    const source = sources.get(path)!;
    if (path.startsWith('help/')) return helpFileTopics(path, source);
    return path.endsWith('.pl') ? commentTopics(path, source) : [];
  });
}

let topics: Topic[] | undefined;

export function manual(): readonly Topic[] {
  return (topics ??= readTopics());
}
