/** Reading and setting Prolog flags. */
import { det, eachOf, nondet, type Shortcut } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import {
  createFlag,
  FLAG_TYPES,
  lastingFlags,
  setFlag,
  typeOfValue,
  type FlagType,
} from '../../loader/flags.ts';
import { isPrepared, prepareProgram } from '../../loader/prepare.ts';
import { sourceModule } from '../../loader/sources.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { arg, hasFunctor, Var, type Term } from '../../terms/types.ts';
import { standardOffset } from '../time/zone.ts';

/** Flags whose values take time to find, which a program pays only if it asks. */
const LATE_FLAGS: Record<string, (m: Machine) => Term> = {
  timezone: () => standardOffset(),
  tmp_dir: (m) => m.runtime.host.temporaryDirectory(),
};

/** A flag that no module qualifies is that of the module being loaded. */
function flagName(m: Machine, name: Term): [Module, Term] {
  prepareProgram(m);
  const [module, key] = sourceModule(m).strip(name);
  for (const late of key instanceof Var ? Object.keys(LATE_FLAGS) : [key])
    if (typeof late === 'string' && Object.hasOwn(LATE_FLAGS, late) && !m.runtime.flags.has(late))
      m.runtime.flags.setDefault(late, LATE_FLAGS[late]!(m));
  return [module, key];
}

function flagType(options: Options): FlagType | undefined {
  const type = options.get('type');
  return hasFunctor(type, 'oneof', 1)
    ? mustBeList(arg(type, 0)).map(mustBeAtom)
    : options.oneOf('type', FLAG_TYPES, 'prolog_flag_type');
}

const plainFlag: Shortcut = (m, name, value) => {
  if (typeof name !== 'string' || !isPrepared(m.runtime)) return undefined;
  const found = sourceModule(m).flag(name);
  if (found !== undefined) return m.unify(value, copyTerm(found));
  return Object.hasOwn(LATE_FLAGS, name) ? undefined : false;
};

export const flags = [
  nondet(
    'current_prolog_flag',
    2,
    (m, qualified, value) => {
      const [module, name] = flagName(m, qualified);
      return eachOf(
        name instanceof Var ? [...m.runtime.flags.keys()] : [mustBeAtom(name)],
        (key) => {
          const found = module.flag(key);
          return found !== undefined && m.unify(name, key) && m.unify(value, copyTerm(found));
        },
      );
    },
    { shortcut: plainFlag },
  ),
  det('set_prolog_flag', 2, (m, qualified, value) => {
    const [module, name] = flagName(m, qualified);
    setFlag(module, mustBeAtom(name), value);
    return true;
  }),
  det('create_prolog_flag', 3, (m, qualified, value, optionList) => {
    const [module, key] = flagName(m, qualified);
    const name = mustBeAtom(key);
    const options = new Options(optionList, 'prolog_flag_option');
    const isFixed =
      options.oneOf('access', ['read_write', 'read_only'], 'prolog_flag_access') === 'read_only';
    if (m.runtime.stage === undefined) lastingFlags(m).add(name);
    if (!options.boolean('keep') || !m.runtime.flags.has(name))
      createFlag(module, name, value, { type: flagType(options) ?? typeOfValue(value), isFixed });
    return true;
  }),
];
