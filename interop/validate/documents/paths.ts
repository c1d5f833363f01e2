/** The way from a folder to a file. Both are absolute paths or URLs, with slashes. */
export function relativePath(folder: string, file: string): string {
  const [from, to] = [folder.replace(/\/$/, '').split('/'), file.split('/')];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}
