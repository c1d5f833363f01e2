/** Which predicate a definition or a change reaches, and which ones are protected. */
import { autoloadIndex } from '#library';
import type { Link } from '../engine/database/link.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { indicator, permissionError, type Thrown } from '../terms/errors.ts';
import type { Functor } from '../terms/types.ts';
import { savedState } from './images/state.ts';
import { isSystemFile } from './sources.ts';

/** The arities, as digits, of the predicates that no module may redefine. */
const STANDARD = `!0 ,2 ;2 ->2 *->2 |2 :2 \\+1 =2 \\=2 ==2 \\==2 @<2 @>2 @=<2 @>=2 =..2 =:=2 =\\=2 <2 >2 =<2 >=2 is2
 abolish1 acyclic_term1 arg3 asserta1 assertz1 at_end_of_stream01 atom1 atom_chars2 atom_codes2
 atom_concat3 atom_length2 atomic1 bagof3 call12345678 callable1 catch3 char_code2 char_conversion2
 clause2 close12 compare3 compound1 copy_term2 current_char_conversion2 current_input1 current_op3
 current_output1 current_predicate1 current_prolog_flag2 discontiguous1 dynamic1 fail0 false0 findall3
 float1 flush_output01 functor3 get_byte12 get_char12 get_code12 ground1 halt01 initialization1 integer1
 keysort2 length2 multifile1 nl01 nonvar1 number1 number_chars2 number_codes2 numbervars3 once1 op3 open34
 peek_byte12 peek_char12 peek_code12 phrase23 predicate_property2 put_byte12 put_char12 put_code12 read12
 read_term23 repeat0 retract1 retractall1 set_input1 set_output1 set_prolog_flag2 set_stream_position2
 setof3 sort2 stream_property2 sub_atom5 subsumes_term2 term_variables2 thread_self1 throw1 true0
 unify_with_occurs_check2 var1 with_mutex2 write12 write_canonical12 write_term23 writeq12`;

let standardArities: Map<string, string> | undefined;

export function isStandard({ name, arity }: Functor): boolean {
  standardArities ??= new Map(
    Array.from(STANDARD.matchAll(/([^\s\d]+)(\d+)/g), ([, known, arities]) => [known!, arities!]),
  );
  return arity < 10 && standardArities.get(name)?.includes(String(arity)) === true;
}

/** The embedded file that autoloads the name. */
export function autoloadFile({ name, arity }: Functor): string | undefined {
  return autoloadIndex.get(`${name}/${arity}`);
}

export function isBootName(principal: Functor): boolean {
  return autoloadFile(principal)?.startsWith('boot/') === true;
}

export function isSystemModule({ name, file }: Module): boolean {
  return name === 'system' || (name.startsWith('$') && isSystemFile(file));
}

export function isBuiltIn(predicate: Predicate): boolean {
  return predicate.isDefined && isSystemModule(predicate.module);
}

/** An import by name cannot be overridden; a whole module's can, with a warning; an autoloaded one, silently. */
export type ImportKind = 'named' | 'whole' | 'autoloaded';
export const importKinds = savedState('imports', () => new WeakMap<Link, ImportKind>());

/** Predicates that redefine_system_predicate/1 has freed. */
export const released = savedState('released', () => new WeakSet<Link>());

export function staticError(culprit: Predicate | Functor): Thrown {
  return permissionError(
    'modify',
    'static_procedure',
    'indicator' in culprit ? culprit.indicator : indicator(culprit),
  );
}

function mustBeUnprotected(module: Module, principal: Functor): void {
  const { runtime } = module;
  const isProtected =
    isStandard(principal) ||
    (module === runtime.system && (runtime.builtins.has(principal) || isBootName(principal)));
  if (isProtected && !isSystemFile(module.file) && !released(module).has(module.link(principal)))
    throw staticError(principal);
}

/** The predicate that a clause in a source, or a declaration, is about. It may replace an import. */
export function definable(module: Module, principal: Functor): Predicate {
  mustBeUnprotected(module, principal);
  const local = module.local(principal);
  if (local === undefined || local.module === module) return module.own(principal);
  const kind = importKinds(module).get(module.link(principal));
  // Our libraries keep some of their hooks in modules that a program does not know.
  const isHook =
    isSystemFile(module.file) && (local.isDynamic || local.properties.has('multifile'));
  if (kind !== 'autoloaded' && isHook) return local.edit();
  if (kind === 'named') throw permissionError('redefine', 'imported_procedure', local.indicator);
  return module.own(principal);
}

/** The predicate that assert/1 reaches. It is made dynamic if it is new. */
export function dynamicPredicate(module: Module, principal: Functor): Predicate {
  const local = module.local(principal);
  if (local?.isDynamic) return local;
  const isImported =
    local !== undefined &&
    local.module !== module &&
    importKinds(module).get(module.link(principal)) !== 'autoloaded';
  const predicate = isImported ? local : definable(module, principal);
  if (predicate.builtin !== undefined || predicate.clauses.size > 0) throw staticError(predicate);
  predicate.edit().isDynamic = true;
  predicate.define().reconfigure();
  return predicate;
}
