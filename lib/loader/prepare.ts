/** What a program finds in place: the flags, and the hooks that it may add clauses to. */
import { Clause, goalFunctor, splitClause } from '../engine/database/clause.ts';
import { makeThreadLocal } from '../engine/database/local-clauses.ts';
import { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import { instanceState, type Runtime } from '../engine/machine/runtime.ts';
import { HOME } from '../platform/host.ts';
import { compound, functor, Var, type Term } from '../terms/types.ts';
import { defaultFlags } from './flags.ts';

const EXPANSION = 'term_expansion/2 term_expansion/4 goal_expansion/2 goal_expansion/4';
const USER_HOOKS = `${EXPANSION} file_search_path/2 library_directory/1 prolog_file_type/2 prolog_load_file/2 message_hook/3 thread_message_hook/3 message_property/2 portray/1 exception/3 resource/2 resource/3`;

/** A program gives these clauses, often without declaring them, but does not assert to them. */
const PROLOG_HOOKS =
  'message/3 message/4 error_message/3 error_message/4 message_context/3 message_context/4 message_location/3 message_location/4 message_line_element/2 deprecated/3 deprecated/4 comment_hook/3 called_by/2 tripwire/2';

function declareHooks(module: Module, names: string, isDynamic = true): void {
  for (const hook of names.split(' ')) {
    const [name, arity] = hook.split('/');
    const predicate = module.own(functor(name!, Number(arity)));
    predicate.isDynamic = isDynamic;
    predicate.define().properties.add('multifile');
  }
}

function searchPathClauses(): Term[] {
  const directory = new Var();
  const path = (alias: string, place: Term): Term => compound('file_search_path', alias, place);
  return [
    compound(':-', path('library', directory), compound('library_directory', directory)),
    path('library', compound('swi', 'library')),
    path('swi', HOME),
    ...['data', 'config'].flatMap((kind) =>
      ['user', 'common'].flatMap((whose) => [
        compound(
          ':-',
          path(`${whose}_app_${kind}`, directory),
          compound('$application_folder', whose, kind, directory),
        ),
        path(`app_${kind}`, compound(`${whose}_app_${kind}`, '.')),
      ]),
    ),
    path('pack', compound('app_data', 'pack')),
  ];
}

/** Flags that already have a value keep it. */
function prepare(runtime: Runtime): boolean {
  const { flags, system, user } = runtime;
  for (const [name, value] of defaultFlags()) if (!flags.has(name)) flags.set(name, value);
  declareHooks(user, USER_HOOKS);
  makeThreadLocal(user.own(functor('thread_message_hook', 3)));
  declareHooks(system, EXPANSION);
  runtime.module('prolog').bases = [system];
  declareHooks(runtime.module('prolog'), PROLOG_HOOKS, false);
  const m = new Machine(runtime);
  const fileTypes = ['pl', 'prolog'].map((name) => compound('prolog_file_type', name, 'prolog'));
  for (const clause of [...searchPathClauses(), ...fileTypes]) {
    const parts = splitClause(clause, user);
    const hook = user.own(goalFunctor(parts.head));
    hook.add(m, new Clause(hook, parts));
  }
  return true;
}

/** Does its work once for each instance. */
export const prepareProgram = instanceState(prepare);

export function isPrepared({ state }: Runtime): boolean {
  return state.has(prepare);
}
