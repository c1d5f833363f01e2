/** Loading source files and foreign libraries. */
import { coroutine, det } from '../../engine/builtin.ts';
import { loadFile, type LoadOptions } from '../../loader/load.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { existenceError, Halt } from '../../terms/errors.ts';
import { mustBeList } from '../../terms/lists.ts';
import { arg, hasFunctor, type Term } from '../../terms/types.ts';

function loader(name: string, arity: number, options: (imports?: Term) => LoadOptions) {
  return coroutine(
    name,
    arity,
    function* (m, file, imports) {
      const [module, specification] = m.context.strip(file);
      yield* loadFile(m, specification, module, options(imports));
      return true;
    },
    { meta: [':', '+'].slice(0, arity) },
  );
}

export const loading = [
  loader('consult', 1, () => ({})),
  loader('ensure_loaded', 1, () => ({ onlyOnce: true })),
  loader('use_module', 1, () => ({ onlyOnce: true })),
  loader('use_module', 2, (imports) => ({ onlyOnce: true, imports: mustBeList(imports!) })),
  det('use_foreign_library', 1, (m, name) => {
    const library = hasFunctor(name, 'foreign', 1)
      ? m.runtime.foreignLibrary(mustBeAtom(arg(name, 0)))
      : undefined;
    if (library === undefined)
      throw existenceError('foreign_library', name, 'Hornbeam cannot load native code');
    for (const builtin of library) m.context.install(builtin);
    return true;
  }),
  det('halt', 1, (_, status) => {
    throw new Halt(Number(status));
  }),
];
