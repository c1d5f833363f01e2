/** File names, with forward slashes on every platform. */

export function isAbsolute(path: string): boolean {
  return /^(\/|[A-Za-z]:\/)/.test(path);
}

/** The absolute name of `path` as seen from `directory`, without `.` and `..` parts. */
export function resolvePath(directory: string, path: string): string {
  const [root = '', ...parts] = (isAbsolute(path) ? path : `${directory}/${path}`).split('/');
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
