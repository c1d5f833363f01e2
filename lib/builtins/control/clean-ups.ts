/** Goals that run once when another has no more solutions, throws, or is cut. */
import { inKernel, inProlog, type Builtin } from '../../engine/machine/builtin.ts';

/** Limits and signals are seen at calls and exits, so none comes between the set-up and the watch. */
const WITH_CLEANUP = `
'$with_cleanup'(State, Setup, Goal) :-
    (   '$block_signals',
        '$set_up'(Setup, State)
    ->  true
    ),
    (   '$watch',
        call(Goal),
        '$has_ended'(State, HasEnded),
        (   HasEnded == true
        ->  '$clean_up'(State, exit),
            '$unblock_signals'
        ;   State = '$cleanup'(_, _, exited)
        )
    ;   '$end_watch',
        '$clean_up'(State, fail),
        fail
    )`;

/** Calling a clean-up that is no goal raises its error at once. */
const SET_UP = `
'$set_up'(Setup, '$cleanup'(_, Cleanup, _)) :-
    call(Setup),
    !,
    strip_module(Cleanup, _, Plain),
    ( callable(Plain) -> true ; call(Plain) )`;

const CLEAN_UP = `
'$clean_up'('$cleanup'(Catcher, Cleanup, _), Reason) :-
    ( Catcher = Reason, call(Cleanup) -> true ; true )`;

/** Each parameter is one of `Setup`, `Goal`, `Catcher` and `Cleanup`. */
function withCleanup(name: string, ...parameters: string[]): Builtin {
  const setup = parameters.includes('Setup') ? 'Setup' : 'true';
  const body = `'$with_cleanup'('$cleanup'(Catcher, Cleanup, _), ${setup}, Goal)`;
  return inProlog(name, parameters.length, `${name}(${parameters.join(', ')}) :- ${body}`, {
    meta: parameters.map((parameter) => (parameter === 'Catcher' ? '?' : 0)),
  });
}

export const cleanUps: Builtin[] = [
  withCleanup('setup_call_catcher_cleanup', 'Setup', 'Goal', 'Catcher', 'Cleanup'),
  withCleanup('setup_call_cleanup', 'Setup', 'Goal', 'Cleanup'),
  withCleanup('call_cleanup', 'Goal', 'Cleanup'),
  withCleanup('call_cleanup', 'Goal', 'Catcher', 'Cleanup'),
  inProlog('$with_cleanup', 3, WITH_CLEANUP, { isHidden: true }),
  inProlog('$set_up', 2, SET_UP, { isHidden: true, isOpaque: true }),
  inProlog('$clean_up', 2, CLEAN_UP, { isHidden: true, isOpaque: true }),
  inKernel('$block_signals', 0),
  inKernel('$unblock_signals', 0),
  inKernel('$watch', 0),
  inKernel('$end_watch', 0),
  inKernel('$has_ended', 2),
];
