/** The predicates that a user could mean: for advice, completion and help. */
import { autoloadIndex, sources } from '#library';
import type { Module } from '../../engine/database/modules.ts';
import { withBases } from '../../loader/hooks.ts';
import { functor, type Functor } from '../../terms/types.ts';

function functorNamed(indicator: string): Functor {
  const slash = indicator.lastIndexOf('/');
  return functor(indicator.slice(0, slash), Number(indicator.slice(slash + 1)));
}

/** What can be called from the module as it is, or by autoloading. */
export function callableFrom(module: Module): Functor[] {
  const defined = withBases(module).flatMap((base) =>
    [...base.links.values()].filter(({ local }) => local?.isDefined).map((link) => link.functor),
  );
  const autoloaded = [...autoloadIndex.keys()].map(functorNamed);
  return [...new Set([...defined, ...module.runtime.builtins.keys(), ...autoloaded])].filter(
    ({ name }) => !name.startsWith('$'),
  );
}

/** `lists` for `library/lists.pl`; undefined for a boot file or a private part of a library. */
export function libraryName(path: string): string | undefined {
  const name = /^library\/(.*)\.pl$/.exec(path)?.[1];
  const isPart =
    /\/(support|data)\//.test(path) || sources.has(`${path.slice(0, path.lastIndexOf('/'))}.pl`);
  return isPart ? undefined : name;
}

const EXPORT = /(?:^|,)\s*(?:\(([^\s()]+)\)|'?([^\s,()']+?)'?)\s*(\/\/?)(\d+)(?=\s*(?:,|$))/g;

/** The predicates in the module header of an embedded file. */
export function exportsOf(path: string): Functor[] {
  const header = /^:- module\([^,]+,\s*\[(.*?)\]\s*\)\./ms.exec(sources.get(path) ?? '')?.[1] ?? '';
  return Array.from(
    header.replace(/%.*/g, '').matchAll(EXPORT),
    ([, bracketed, bare, slashes, arity]) =>
      functor((bracketed ?? bare)!, Number(arity) + (slashes === '//' ? 2 : 0)),
  );
}

export function librariesExporting(principal: Functor): string[] {
  return [...sources.keys()].flatMap((path) => {
    const name = libraryName(path);
    return name !== undefined && exportsOf(path).includes(principal) ? [name] : [];
  });
}

/** The number of insertions, deletions, changes and swaps that turn one name into the other. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const change = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, change);
      if (isSwap) row[j] = Math.min(row[j]!, rows[i - 2]![j - 2]! + 1);
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

const bare = (name: string): string => name.toLowerCase().replaceAll('_', '');

/** The few candidates that `name` is likeliest to be a slip for. */
export function nearNames(name: string, arity: number | undefined, known: Functor[]): Functor[] {
  const wanted = bare(name);
  const limit = wanted.length < 3 ? 0 : wanted.length < 8 ? 1 : 2;
  const scored = known
    .filter(
      (each) => each.name !== name && Math.abs(bare(each.name).length - wanted.length) <= limit,
    )
    .map((each) => ({ each, cost: distance(wanted, bare(each.name)) }))
    .filter(({ cost }) => cost <= limit)
    .map(({ each, cost }) => ({
      each,
      cost: cost + (each.arity === (arity ?? each.arity) ? 0 : 3),
    }));
  const least = Math.min(...scored.map(({ cost }) => cost));
  return scored.flatMap(({ each, cost }) => (cost === least ? [each] : [])).slice(0, 4);
}
