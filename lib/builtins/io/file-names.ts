/** Taking file names apart. Nothing here looks at the file system. */
import { det, leaf } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import {
  baseName,
  directoryOf,
  isAbsolute,
  systemName,
  withSlashes,
} from '../../platform/paths.ts';
import { mustBeText } from '../../terms/text.ts';
import { Var, type Term } from '../../terms/types.ts';
import { mustBeFileName } from './file-name.ts';

function splitExtension(name: string): [base: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return dot > name.lastIndexOf('/') ? [name.slice(0, dot), name.slice(dot + 1)] : [name, ''];
}

function fileNameExtension(m: Machine, base: Term, extension: Term, name: Term): boolean {
  const given = (): string => mustBeText(extension).replace(/^\./, '');
  if (name instanceof Var) {
    const stem = mustBeText(base);
    const isComplete = given() === '' || splitExtension(stem)[1] === given();
    return m.unify(name, isComplete ? stem : `${stem}.${given()}`);
  }
  const [stem, found] = splitExtension(mustBeText(name));
  return (
    (extension instanceof Var ? m.unify(extension, found) : given() === found) &&
    m.unify(base, stem)
  );
}

export const fileNames = [
  leaf('file_base_name', 2, (m, path, base) => m.unify(base, baseName(mustBeText(path)))),
  leaf('file_directory_name', 2, (m, path, folder) =>
    m.unify(folder, directoryOf(mustBeText(path))),
  ),
  leaf('file_name_extension', 3, fileNameExtension),
  det('is_absolute_file_name', 1, (_, path) => {
    const name = mustBeFileName(path);
    return isAbsolute(name) || /^[a-z]{2,}:\/\//.test(name);
  }),
  leaf('prolog_to_os_filename', 2, (m, prologName, osName) => {
    const [given, other, convert] =
      prologName instanceof Var
        ? [osName, prologName, withSlashes]
        : [prologName, osName, systemName];
    const text = mustBeText(given);
    return m.unify(other, convert(text) === text ? given : convert(text));
  }),
];
