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
}

const INFIX = /^[+\-?:@]?\w+ (\S+) [+\-?:@]?\w+$/;

function headOf(text: string): Head {
  const plain = text.replace(/ is (det|semidet|nondet|multi|failure|undefined)\b.*|\.$/, '');
  const infix = INFIX.exec(plain);
  if (infix !== null) return { text, name: infix[1]!, arities: [2, 2] };
  const [, name = plain, inside, slashes] =
    /^(?:\w+:)?'?(.+?)'?(?:\((.*)\))?(\/\/)?$/.exec(plain) ?? [];
  const args = inside?.replace(/\([^()]*\)/g, '').split(',') ?? [];
  const most = inside?.includes('...') ? Infinity : args.length + (slashes === undefined ? 0 : 2);
  const least = args.filter((each) => !each.trim().startsWith('[')).length;
  return { text, name, arities: [least, most] };
}

function helpFileTopics(source: string): Topic[] {
  let library: string | undefined;
  return source.split('\n').flatMap((line) => {
    library = /^\[(.*)\]$/.exec(line)?.[1] ?? library;
    const [, heads, text] = /^(?!# )(.*?) -- (.*)$/.exec(line) ?? [];
    if (heads === undefined) return [];
    return { heads: heads.split(' & ').map(headOf), text: wrapped(text!), library };
  });
}

function wrapped(text: string): string {
  return text.replace(/(.{1,74})(?: |$)/g, '$1\n').trimEnd();
}

/** The library that a file is, or is a part of. */
function owningLibrary(path: string): string | undefined {
  const whole = path.replace(/\/[^/]*$/, '.pl');
  return libraryName(path) ?? (sources.has(whole) ? libraryName(whole) : undefined);
}

function commentTopics(path: string, source: string, isPublic: Set<string>): Topic[] {
  const library = owningLibrary(path);
  return Array.from(source.matchAll(/^((?:%!.*\n)+)((?:%(?!!).*\n)*)/gm), ([, heads, text]) => ({
    heads: heads!
      .replace(/\n%! {4,}/g, ' ')
      .trimEnd()
      .split('\n')
      .map((line) => headOf(line.slice(2).trim())),
    text: text!.replace(/^% {0,3}/gm, '').trim(),
    library,
  })).filter(({ heads }) => heads.some(({ name }) => isPublic.has(name)));
}

/** The text of a library's `<module>` comment. */
export function aboutLibrary(library: string): string {
  return (
    /\/\*\* <module> (.*?)\*\//s.exec(sources.get(`library/${library}.pl`)!)?.[1]!.trim() ?? ''
  );
}

/** Exports without a comment of their own point to their library. */
function bareTopics(path: string, documented: Set<string>): Topic[] {
  const library = libraryName(path);
  if (library === undefined) return [];
  const text = `See help(library(${library})): ${aboutLibrary(library).split('\n')[0]}`;
  return exportsOf(path)
    .filter(({ name }) => !documented.has(name))
    .map(({ name, arity }) => ({
      heads: [{ text: `${name}/${arity}`, name, arities: [arity, arity] }],
      text,
      library,
    }));
}

function readTopics(): Topic[] {
  const paths = [...sources.keys()];
  const offered = paths.filter((path) => path.startsWith('boot/') || libraryName(path));
  const isPublic = new Set(offered.flatMap(exportsOf).map(({ name }) => name));
  const written = [
    ...paths.flatMap((path) =>
      path.startsWith('help/') ? helpFileTopics(sources.get(path)!) : [],
    ),
    ...paths.flatMap((path) => commentTopics(path, sources.get(path)!, isPublic)),
  ];
  const documented = new Set(written.flatMap(({ heads }) => heads.map(({ name }) => name)));
  return [...written, ...paths.flatMap((path) => bareTopics(path, documented))];
}

let topics: Topic[] | undefined;

export function manual(): readonly Topic[] {
  return (topics ??= readTopics());
}
