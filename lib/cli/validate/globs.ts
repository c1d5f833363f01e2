/** The files that globs name. */
import packages from '../../../interop/packages.cts';
import { syntaxByExtension } from '../../../interop/validate/index.ts';
import { isFolder, pathFrom, paths } from './system.ts';

const PASSED_OVER = ['**/node_modules/**', '**/~$*'];

/** Tests a file against a glob that counts from `folder`. To match a folder is to match all in it. */
export function matcher(glob: string, folder: string, nocase = false): (file: string) => boolean {
  const pattern = pathFrom(folder, paths().resolve(folder, glob));
  const isMatch = packages.picomatch()([pattern, `${pattern}/**`], { dot: true, nocase });
  return (file) => pattern === '.' || isMatch(pathFrom(folder, file));
}

/** As in .gitignore, a glob without a slash is a name at any depth. */
export function excluder(globs: readonly string[], folder: string): (file: string) => boolean {
  const tests = globs.map((glob) => {
    if (/\/./.test(glob)) return matcher(glob, folder);
    const isName = packages.picomatch()(glob.replace(/\/$/, ''), { dot: true });
    return (file: string) =>
      pathFrom(folder, file)
        .split('/')
        .some((name) => isName(name));
  });
  return (file) => tests.some((isMatch) => isMatch(file));
}

/** From the working folder. A file of an unknown kind counts only if the glob spells out its extension. */
export function dataFiles(glob: string, folder: string): string[] {
  const { globSync, escapePath } = packages.tinyglobby();
  const pattern = isFolder(paths().resolve(folder, glob)) ? `${escapePath(glob)}/**` : glob;
  const options = { cwd: folder, ignore: PASSED_OVER, caseSensitiveMatch: false, absolute: true };
  const spelled = glob.toLowerCase().split(/[.,{}/]/);
  const endOf = (file: string): string => /[^./]*$/.exec(file)![0].toLowerCase();
  return globSync(pattern, options)
    .filter((file) => syntaxByExtension(file) !== undefined || spelled.includes(endOf(file)))
    .map((file) => pathFrom('.', file));
}
