/** File names. Those that are made here have forward slashes on every platform. */

/** The folder under which the embedded Prolog sources appear. It is always readable. */
export const HOME = '/$hornbeam';

const windows =
  globalThis.process?.platform === 'win32'
    ? process.getBuiltinModule('node:path').win32
    : undefined;

/** A part that Windows may take for another name, or for a device. */
const AMBIGUOUS_PART =
  /:|[. ](\/|$)|\/(con|prn|aux|nul|con(in|out)\$|(com|lpt)[\d¹²³]) *(\.|\/|$)/i;

/** On Windows, `\\?\C:\a` becomes `C:/a`, and `\\?\UNC\host\share` becomes `//host/share`. */
export function withSlashes(path: string): string {
  if (windows === undefined) return path;
  return path
    .replaceAll('\\', '/')
    .replace(/^\/\/[?.]\/(?=[a-z]:\/)/i, '')
    .replace(/^\/\/[?.]\/UNC\//i, '//');
}

export function systemName(path: string): string {
  return windows === undefined ? path : path.replaceAll('/', '\\');
}

/** The drive or the network share with which a name starts; empty if there is none. */
function volumeOf(path: string): string {
  return (windows && /^(?:[a-z]:|\/\/[^/]+\/+[^/]+)/i.exec(path)?.[0]) ?? '';
}

export function isAbsolute(path: string): boolean {
  return windows?.isAbsolute(path) ?? path.startsWith('/');
}

/** The absolute name of `path` as seen from `directory`, without `.` and `..` parts. */
export function resolvePath(directory: string, path: string): string {
  if (windows === undefined) return resolveFromRoot(directory, path);
  const [from, name] = [withSlashes(directory), withSlashes(path)];
  // The embedded sources, and files in memory, are on no drive.
  const plain = resolveFromRoot(from, name);
  if (volumeOf(name) === '' && (volumeOf(from) === '' || plain.startsWith(HOME))) return plain;
  return withSlashes(windows.resolve(from, name));
}

function resolveFromRoot(directory: string, path: string): string {
  const whole = path.startsWith('/') ? path : `${directory}/${path}`;
  if (!/\/(?:[./]|$)/.test(whole)) return whole;
  const [root = '', ...parts] = whole.split('/');
  const kept: string[] = [];
  for (const part of parts) {
    if (part === '..') kept.pop();
    else if (part !== '' && part !== '.') kept.push(part);
  }
  return `${root}/${kept.join('/')}`;
}

export function directoryOf(path: string): string {
  const name = withSlashes(path);
  const volume = volumeOf(name);
  const trimmed = name.slice(volume.length).replace(/(?<=.)\/+$/, '');
  const slash = trimmed.lastIndexOf('/');
  return slash < 0 ? volume || '.' : volume + (trimmed.slice(0, slash).replace(/\/+$/, '') || '/');
}

export function baseName(path: string): string {
  const name = withSlashes(path);
  const trimmed = name.replace(/\/+$/, '');
  return trimmed === '' ? name.slice(0, 1) : trimmed.slice(trimmed.lastIndexOf('/') + 1);
}

/** Windows ignores case. Beyond ASCII each disk has its own table, so there case still counts. */
export function comparable(path: string): string {
  return volumeOf(path) === '' ? path : path.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

/** Whether `path` is `folder` or lies under it. Both are resolved. */
export function isWithin(folder: string, path: string): boolean {
  return (
    comparable(path).startsWith(comparable(folder)) &&
    (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'))
  );
}

/**
 * Whether a resolved name could lead into one of the folders, by the name alone. Even to look at
 * a file on another share would send the user's credentials to its host.
 */
export function mayLeadInto(folders: readonly string[], path: string): boolean {
  const volume = volumeOf(path);
  if (volume === '') return true;
  if (AMBIGUOUS_PART.test(path.slice(volume.length))) return false;
  return !volume.startsWith('//') || folders.some((folder) => isWithin(volume, folder));
}

const MAX_LINKS = 40;

/** Where an absolute path leads through symbolic links, existing or not. Undefined if they loop. */
export function followLinks(
  path: string,
  readLink: (path: string) => string | undefined,
): string | undefined {
  const pending: string[] = [];
  let reached = '/';
  const follow = (name: string): void => {
    const volume = volumeOf(name);
    if (isAbsolute(name)) reached = `${volume || volumeOf(reached)}/`;
    pending.push(...name.slice(volume.length).split('/').reverse());
  };
  follow(path);
  for (let links = 0; pending.length > 0;) {
    const part = pending.pop();
    if (part === '') continue;
    const next = resolvePath(reached, `./${part}`);
    const target = readLink(next);
    if (target === undefined) reached = next;
    else if (++links > MAX_LINKS) return undefined;
    else follow(target);
  }
  return reached;
}
