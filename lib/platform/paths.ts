/** File names, with forward slashes on every platform. */

export function isAbsolute(path: string): boolean {
  return /^(\/|[A-Za-z]:\/)/.test(path);
}

/** The absolute name of `path` as seen from `directory`, without `.` and `..` parts. */
export function resolvePath(directory: string, path: string): string {
  const whole = isAbsolute(path) ? path : `${directory}/${path}`;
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
  const trimmed = path.replace(/(?<=.)\/+$/, '');
  const slash = trimmed.lastIndexOf('/');
  return slash < 0 ? '.' : trimmed.slice(0, slash).replace(/\/+$/, '') || '/';
}

export function baseName(path: string): string {
  const trimmed = path.replace(/\/+$/, '');
  return trimmed === '' ? path.slice(0, 1) : trimmed.slice(trimmed.lastIndexOf('/') + 1);
}

/** Whether `path` is `folder` or lies under it. Both are resolved. */
export function isWithin(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) &&
    (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'))
  );
}

const MAX_LINKS = 40;

/** Where an absolute path leads through symbolic links, existing or not. Undefined if they loop. */
export function followLinks(
  path: string,
  readLink: (path: string) => string | undefined,
): string | undefined {
  const pending = path.split('/').reverse();
  let reached = `${pending.pop()}/`;
  for (let links = 0; pending.length > 0;) {
    const next = resolvePath(reached, `./${pending.pop()}`);
    const target = readLink(next);
    if (target === undefined) reached = next;
    else {
      if (++links > MAX_LINKS) return undefined;
      pending.push(...target.split('/').reverse());
      if (isAbsolute(target)) reached = `${pending.pop()}/`;
    }
  }
  return reached;
}
