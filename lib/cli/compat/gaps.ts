/** Options and hooks of SWI-Prolog that do nothing here, and calls that are refused for safety. */
import { listItems } from '../../terms/lists.ts';
import { atomicText } from '../../terms/text.ts';
import { arg, Compound, hasFunctor, type Functor, type Term } from '../../terms/types.ts';
import { isGround } from '../../terms/walk.ts';
import type { Goal } from './goals.ts';

const table = (rows: [keys: string, value: string][]): Map<string, string> =>
  new Map(rows.flatMap(([keys, value]) => keys.split(' ').map((key) => [key, value])));

/** By the predicate's name. Its options are its last argument. */
const IDLE_OPTIONS = table([
  ['thread_create thread_create_in_pool concurrent first_solution', 'affinity'],
  ['process_create', 'window'],
  ['read_clause', 'process_comment'],
  ['opt_parse', 'suppress_empty_meta'],
  ['print_prolog_backtrace', 'subgoal_positions'],
  ['prolog_walk_code', 'source infer_meta_predicates verbose'],
  ['rdf_attach_db', 'concurrency log_nested_transactions max_open_journals'],
]);

const IDLE_HOOKS = table([
  ['prolog_trace_interception/4 break_hook/6 break_hook/7', 'the debugger cannot be replaced'],
  [
    'prolog_exception_hook/4 prolog_exception_hook/5',
    'use catch/3, or message_hook/3 to log errors',
  ],
  ['heartbeat/0', 'use alarm/4, or a thread'],
  ['message_action/2', 'use message_hook/3'],
  ['open_source_hook/3', 'use prolog_load_file/2'],
  ['prolog_list_goal/1 help_hook/1 debug_control_hook/1', 'the toplevel has no such step'],
]);

/** The name of `name(Value)` or `name=Value`. */
function optionName(option: Term): string | undefined {
  if (hasFunctor(option, '=', 2)) return atomicText(arg(option, 0));
  return option instanceof Compound ? option.functor.name : undefined;
}

/** Undefined unless the whole list is written out. */
function optionsOf({ args }: Goal): (string | undefined)[] | undefined {
  return listItems(args.at(-1) ?? 0)?.map(optionName);
}

export function idleOptions(goal: Goal): string[] {
  const idle = IDLE_OPTIONS.get(goal.principal.name)?.split(' ') ?? [];
  return idle.filter((name) => optionsOf(goal)?.includes(name));
}

export function onIdleHook({ name, arity }: Functor): string | undefined {
  const reason = IDLE_HOOKS.get(`${name}/${arity}`);
  return reason && `Hornbeam never calls it: ${reason}`;
}

/** What to change in a call that SWI-Prolog would let through. `isRefused` if it raises an error here. */
export function onSafety(goal: Goal): { advice: string; isRefused: boolean } | undefined {
  const { principal, args } = goal;
  const lacks = (option: string): boolean => optionsOf(goal)?.includes(option) === false;
  const changed = (advice: string): ReturnType<typeof onSafety> => ({ advice, isRefused: false });
  switch (`${principal.name}/${principal.arity}`) {
    case 'crypto_data_decrypt/6': {
      const isKnown = isGround(args[1]!);
      const needsTag = !isKnown || /poly1305|gcm/i.test(atomicText(args[1]!) ?? '');
      if (!needsTag || !lacks('tag')) return undefined;
      const advice =
        'an authenticated cipher decrypts only with its tag: keep tag(Tag) from crypto_data_encrypt/6, and pass it here';
      return { advice, isRefused: isKnown };
    }
    case 'crypto_file_hash/3':
      return lacks('encoding')
        ? changed(
            "it hashes the file's bytes; encoding(utf8) gives SWI-Prolog's value for a file that is not ASCII",
          )
        : undefined;
    case 'xmld_signed_DOM/3':
      return lacks('method')
        ? changed('it signs with SHA-256; pass method(sha1) if the receiver knows only that')
        : undefined;
    default:
      return undefined;
  }
}
