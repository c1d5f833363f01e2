/** The table of Prolog flags. Values live in `runtime.flags` and `module.flags`. */
import { version } from '#library';
import { savedState } from './images/state.ts';
import type { Module } from '../engine/database/modules.ts';
import { instanceState, TIERS } from '../engine/machine/runtime.ts';
import { MOST_ARGUMENTS } from '../kernel/memory/registers.ts';
import { HOME } from '../platform/host.ts';
import { expected, mustBeAtom, mustBeBoolean, mustBeInteger } from '../terms/checks.ts';
import { copyTerm } from '../terms/copy.ts';
import { domainError, instantiationError, permissionError } from '../terms/errors.ts';
import { list } from '../terms/lists.ts';
import { compound, Float, isInteger, NIL, Var, type Term } from '../terms/types.ts';
import { isGround } from '../terms/walk.ts';

export const FLAG_TYPES = ['boolean', 'atom', 'integer', 'float', 'term'] as const;
/** A list names the atoms allowed. */
export type FlagType = (typeof FLAG_TYPES)[number] | readonly string[];

interface FlagRule {
  readonly type: FlagType;
  readonly isFixed: boolean;
}

/** Flags of which each module has its own value. */
export const MODULE_FLAGS = [
  'double_quotes',
  'back_quotes',
  'unknown',
  'var_prefix',
  'character_escapes',
  'rational_syntax',
];

/** Settings that a file may change for itself alone. */
export const FILE_FLAGS = [
  'optimise',
  'generate_debug_info',
  'emulated_dialect',
  'xref',
  'verbose_load',
  'sandboxed_load',
];

/** The first choice is the default. */
const CHOICES: Record<string, readonly string[]> = {
  access_level: ['user', 'system'],
  autoload: ['true', 'false', 'explicit', 'user', 'user_or_explicit'],
  back_quotes: ['codes', 'chars', 'string', 'symbol_char'],
  determinism_error: ['error', 'warning', 'silent'],
  double_quotes: ['string', 'codes', 'chars', 'atom'],
  float_overflow: ['error', 'infinity'],
  float_rounding: ['to_nearest', 'to_positive', 'to_negative', 'to_zero'],
  float_undefined: ['error', 'nan'],
  float_underflow: ['ignore', 'error'],
  float_zero_div: ['error', 'infinity'],
  max_answers_for_subgoal_action: [
    'error',
    'warning',
    'suspend',
    'bounded_rationality',
    'complete_soundly',
  ],
  max_table_answer_size_action: ['error', 'warning', 'suspend', 'bounded_rationality', 'fail'],
  max_table_subgoal_size_action: ['error', 'warning', 'suspend', 'abstract'],
  occurs_check: ['false', 'true', 'error'],
  on_error: ['print', 'halt', 'status'],
  on_warning: ['print', 'halt', 'status'],
  optimise_debug: ['default', 'true', 'false'],
  prompt_alternatives_on: ['determinism', 'groundness'],
  rational_syntax: ['compatibility', 'natural'],
  stream_type_check: ['false', 'loose', 'true'],
  table_monotonic: ['eager', 'lazy'],
  tier: TIERS,
  unknown: ['error', 'fail', 'warning'],
  user_flags: ['silent', 'warning', 'error'],
  verbose: ['normal', 'silent'],
  write_attributes: ['ignore', 'dots', 'write', 'portray'],
};

const ON =
  'character_escapes character_escapes_unicode debug_on_error fileerrors gc generate_debug_info last_call_optimisation optimise_unify packs pipe report_error signals toplevel_print_anon warn_override_implicit_import';
const OFF =
  'allow_dot_in_atom allow_variable_name_as_functor char_conversion color_term debug debug_on_interrupt file_name_variables iso multiline_quoted optimise prefer_rationals protect_static_code sandboxed_load table_incremental table_shared table_subsumptive tty_control var_prefix verbose_autoload verbose_file_search xref';

/** These tune machinery that Hornbeam does without. Programs save and restore them. */
const TUNING = {
  agc_margin: 10_000,
  compile_meta_arguments: 'false',
  file_search_cache_time: 10,
  gc_thread: 'false',
  qcompile: 'false',
};

/** The release of SWI-Prolog whose language this is. */
const LANGUAGE = [9, 2, 9] as const;

function fixedValues(): Record<string, Term> {
  return {
    address_bits: 64,
    arch: 'javascript',
    bounded: 'false',
    colon_sets_calling_context: 'true',
    dialect: 'swi',
    float_max: new Float(Number.MAX_VALUE),
    float_max_integer: new Float(2 ** 53),
    float_min: new Float(2 ** -1022),
    home: HOME,
    hornbeam_version: version,
    integer_rounding_function: 'toward_zero',
    large_files: 'true',
    max_arity: 'unbounded',
    max_procedure_arity: MOST_ARGUMENTS,
    max_char_code: 0x10ffff,
    max_integer: 2n ** 63n - 1n,
    max_tagged_integer: Number.MAX_SAFE_INTEGER,
    min_integer: -(2n ** 63n),
    min_tagged_integer: Number.MIN_SAFE_INTEGER,
    open_shared_object: 'false',
    quasi_quotations: 'true',
    rationals: 'true',
    threads: 'true',
    traditional: 'false',
    version: LANGUAGE[0] * 10000 + LANGUAGE[1] * 100 + LANGUAGE[2],
    version_data: compound('swi', ...LANGUAGE, NIL),
  };
}

function openValues(): Record<string, Term> {
  const shown = ['quoted', 'portray'].map((name) => compound(name, 'true'));
  const brief = list([
    ...shown,
    compound('max_depth', 10),
    compound('attributes', 'portray'),
    compound('spacing', 'next_argument'),
  ]);
  return {
    ...TUNING,
    answer_write_options: brief,
    argv: NIL,
    cpu_count: 1,
    debugger_write_options: brief,
    emulated_dialect: 'swi',
    encoding: 'utf8',
    float_format: '',
    message_context: list(['thread']),
    os_argv: list(['hornbeam']),
    posix_shell: '/bin/sh',
    print_write_options: list([...shown, compound('numbervars', 'true')]),
    stack_limit: 2 ** 30,
    table_space: 2 ** 30,
    toplevel_extra_white_line: 'true',
    toplevel_goal: 'default',
    toplevel_name_variables: 'true',
    toplevel_prompt: '~m~d~l~! ?- ',
    toplevel_residue_vars: 'false',
    verbose_load: 'silent',
  };
}

/** The flags of a new instance. */
export function defaultFlags(): Map<string, Term> {
  const flags = new Map(Object.entries({ ...fixedValues(), ...openValues() }));
  for (const [name, choices] of Object.entries(CHOICES)) flags.set(name, choices[0]!);
  for (const name of ON.split(' ')) flags.set(name, 'true');
  for (const name of OFF.split(' ')) flags.set(name, 'false');
  return flags;
}

export function typeOfValue(value: Term): FlagType {
  if (value === 'true' || value === 'false') return 'boolean';
  if (typeof value === 'string') return 'atom';
  if (isInteger(value)) return 'integer';
  return value instanceof Float ? 'float' : 'term';
}

const flagRules = savedState('flag rules', () => {
  const rules = new Map<string, FlagRule>();
  rules.set('toplevel_goal', { type: 'term', isFixed: false });
  for (const name of Object.keys(fixedValues())) rules.set(name, { type: 'term', isFixed: true });
  for (const [name, type] of Object.entries(CHOICES)) rules.set(name, { type, isFixed: false });
  return rules;
});

function checkedValue(name: string, type: FlagType, value: Term): Term {
  if (value instanceof Var || !isGround(value)) throw instantiationError();
  switch (type) {
    case 'boolean':
      return String(mustBeBoolean(value));
    case 'atom':
      return mustBeAtom(value);
    case 'integer':
      return mustBeInteger(value);
    case 'float':
      if (isInteger(value)) return new Float(Number(value));
      if (value instanceof Float) return value;
      throw expected('float', value);
    case 'term':
      return copyTerm(value);
    default:
      if (type.includes(mustBeAtom(value))) return value;
      throw domainError(name, value);
  }
}

/** Flags that were declared outside any atomic load, as those of a library are. */
export const lastingFlags = instanceState(() => new Set<string>());

/** Call this before a flag changes, so that a load that fails can undo it. */
function keepFlag(module: Module, name: string): void {
  const { stage, scope, flags } = module.runtime;
  if (stage === undefined || FILE_FLAGS.includes(name) || MODULE_FLAGS.includes(name)) return;
  const rules = flagRules(module);
  const [old, rule, restore] = [flags.get(name), rules.get(name), scope.flags.mark(name)];
  stage.keepSetting(name, () => {
    if (old !== undefined) storeFlag(module, name, old);
    else if (lastingFlags(module).has(name)) return;
    else flags.deleteDefault(name);
    restore();
    if (rule === undefined) rules.delete(name);
    else rules.set(name, rule);
  });
}

export function setFlag(module: Module, name: string, given: Term): void {
  const { runtime } = module;
  const rule = flagRules(module).get(name);
  if (rule?.isFixed) throw permissionError('modify', 'flag', name);
  const old = runtime.flags.get(name);
  if (
    old === undefined &&
    (runtime.flags.get('user_flags') === 'error' || runtime.flags.get('iso') === 'true')
  )
    throw domainError('prolog_flag', name);
  const value = checkedValue(name, rule?.type ?? typeOfValue(old ?? given), given);
  if (name === 'tier' && value === (runtime.core.isCompiled ? 'interpreted' : 'compiled'))
    throw permissionError(
      'modify',
      'flag',
      name,
      'an instance keeps the tier that it was made with',
    );
  keepFlag(module, name);
  storeFlag(module, name, value);
}

/** Sets a flag to a value that has been checked. */
export function storeFlag(module: Module, name: string, value: Term): void {
  const { runtime } = module;
  const old = runtime.flags.get(name);
  if (name === 'file_name_variables') runtime.host.expandsVariables = value === 'true';
  if ((name === 'float_rounding' || name === 'float_underflow') && value !== old)
    runtime.hasFloatModes = true;
  if ((name === 'iso' || name === 'prefer_rationals') && value === 'true')
    runtime.hasExactModes = true;
  if (name === 'occurs_check') runtime.setOccursCheck(value as string);
  else if (MODULE_FLAGS.includes(name)) module.setFlag(name, value);
  else runtime.flags.set(name, value);
  if (name === 'protect_static_code') runtime.reconfigureAll();
}

export function createFlag(module: Module, name: string, value: Term, rule: FlagRule): void {
  const rules = flagRules(module);
  if (rules.get(name)?.isFixed || Object.hasOwn(CHOICES, name) || MODULE_FLAGS.includes(name))
    return setFlag(module, name, value);
  const { flags } = module.runtime;
  keepFlag(module, name);
  // A library that one thread has loaded needs its flags in all.
  flags[flags.has(name) ? 'set' : 'setDefault'](name, checkedValue(name, rule.type, value));
  rules.set(name, rule);
}
