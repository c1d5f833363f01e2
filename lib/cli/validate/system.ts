/** Node's modules, fetched on use, and paths as reports show them. */
export const fs = (): typeof import('node:fs') => process.getBuiltinModule('node:fs');
export const paths = (): typeof import('node:path') => process.getBuiltinModule('node:path');

/** With slashes, on any system. */
export const pathFrom = (folder: string, file: string): string =>
  paths().relative(folder, file).split(paths().sep).join('/') || '.';

export const isFolder = (path: string): boolean =>
  fs().statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

export const messageOf = (exception: unknown): string =>
  exception instanceof Error ? exception.message : String(exception);
