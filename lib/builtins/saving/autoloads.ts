/** Loads the program's own files that would load on first use, since they may be gone by then. */
import type { Module } from '../../engine/database/modules.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { autoload, promisedImports } from '../../loader/autoload.ts';
import { indexedFiles } from '../../loader/library-index.ts';
import { autoloadFile } from '../../loader/ownership.ts';
import { isSystemFile, sources } from '../../loader/sources.ts';
import { argsOf, deref, functorOf, hasFunctor, isCompound, type Term } from '../../terms/types.ts';
import { ruleTerm } from '../program/database.ts';

/** The names in the bodies of a module's rules: any of them may be a goal or a closure. */
function namesIn(m: Machine, module: Module): Set<string> {
  const pending: Term[] = [...module.links.values()]
    .flatMap(({ local }) => (local?.module === module ? local.visibleClauses(m) : []))
    .map((clause) => ruleTerm(clause, []))
    .filter((rule) => hasFunctor(rule, ':-', 2) || hasFunctor(rule, '=>', 2));
  const names = new Set<string>();
  while (pending.length > 0) {
    const term = deref(pending.pop()!);
    if (typeof term === 'string') names.add(term);
    if (!isCompound(term)) continue;
    names.add(functorOf(term).name);
    for (const inner of argsOf(term)) pending.push(inner);
  }
  return names;
}

function* loadFor(m: Machine, module: Module): Task<void> {
  for (const link of module.links.values()) {
    const file = promisedImports(m).get(link)?.file;
    if (typeof file === 'string' && !isSystemFile(file) && m.runtime.host.status(file)?.isFile)
      yield* autoload(m, module, link.functor);
  }
  const index = yield* indexedFiles(m);
  if (index.size === 0) return;
  const names = namesIn(m, module);
  for (const principal of index.keys())
    if (names.has(principal.name) && autoloadFile(principal) === undefined)
      yield* autoload(m, module, principal);
}

export function* loadAutoloads(m: Machine): Task<void> {
  for (let count; count !== sources(m).size;) {
    count = sources(m).size;
    for (const module of m.runtime.modules.values())
      if (!isSystemFile(module.file)) yield* loadFor(m, module);
  }
}
