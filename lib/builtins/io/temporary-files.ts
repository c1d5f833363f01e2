/** Temporary files, which are removed at halt. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { transientState } from '../../engine/machine/runtime.ts';
import { mustBeEncoding } from '../../streams/encodings.ts';
import { openFile } from '../../streams/open.ts';
import { Options } from '../../terms/options.ts';
import { mustBeText } from '../../terms/text.ts';
import { Var, type Term } from '../../terms/types.ts';

const OWNER_ONLY = 0o600;

const temporaryNames = transientState(({ host, streams }) => {
  const names: string[] = [];
  streams.cleanUps.push(() => {
    for (const name of names)
      if (host.status(name)?.isFile && host.canAccess(name, 'write')) host.remove(name);
  });
  return names;
});

/** The random part keeps other users of a shared folder from planting a link under the name. */
function newName(m: Machine, base: string, extension = ''): string {
  const { flags, host } = m.runtime;
  const folder = flags.get('tmp_dir');
  const random = [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36));
  const name = ['hornbeam', base, random.join('')].filter((part) => part !== '').join('_');
  const path = `${typeof folder === 'string' ? folder : host.temporaryDirectory()}/${name}${extension && `.${extension}`}`;
  temporaryNames(m).push(path);
  return path;
}

function openTemporary(
  m: Machine,
  file: Term,
  handle: Term,
  encoding: Term,
  extension?: string,
): boolean {
  const binary = encoding === 'binary';
  const options = {
    binary,
    encoding: binary ? undefined : mustBeEncoding(encoding),
    permissions: OWNER_ONLY,
  };
  const path = newName(m, '', extension);
  return m.unify(file, path) && m.unify(handle, openFile(m, path, 'write', options));
}

export const temporaryFiles = [
  det('tmp_file', 2, (m, base, file) => m.unify(file, newName(m, mustBeText(base)))),
  det('tmp_file_stream', 3, (m, first, second, third) => {
    if (!(first instanceof Var)) return openTemporary(m, second, third, first);
    const options = new Options(third);
    return openTemporary(
      m,
      first,
      second,
      options.get('encoding') ?? 'text',
      options.text('extension'),
    );
  }),
];
