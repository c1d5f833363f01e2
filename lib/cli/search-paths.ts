/** Where the command looks for libraries: the folders of `-p`, and the packs that are installed. */
import type { Host } from '../platform/host.ts';
import { list } from '../terms/lists.ts';
import { compound, type Term } from '../terms/types.ts';

export type SearchPath = readonly [alias: string, directory: string];

/** Undefined unless the text is `Alias=Directory`, with any number of directories. */
export function readSearchPaths(text: string): SearchPath[] | undefined {
  const [, alias, directories] = /^(.*?)=(.*)$/s.exec(text) ?? [];
  const separator = process.platform === 'win32' ? ';' : ':';
  return directories?.split(separator).map((directory) => [alias!, directory]);
}

/** The goals that put them in force. */
export function searchPathGoals(
  host: Host,
  paths: readonly SearchPath[],
  packFolders: string[],
): Term[] {
  const goals = paths.toReversed().map(([alias, directory]): Term => {
    const [, outer, inner] = /^(\w+)\((.*)\)$/.exec(directory) ?? [];
    const place = outer === undefined ? host.absolute(directory) : compound(outer, inner!);
    return compound('asserta', compound('file_search_path', alias, place));
  });
  const options = list([compound('duplicate', 'keep')]);
  return [...goals, ...packFolders.map((folder) => compound('attach_packs', folder, options))];
}
