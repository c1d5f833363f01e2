/** Entering and leaving the toplevel. */
import { version } from '#library';
import { control, coroutine, det } from '../../engine/machine/builtin.ts';
import { residueCollectors } from '../../interactive/toplevel/answer.ts';
import { savedState } from '../../loader/images/state.ts';
import { printMessage } from '../../loader/messages.ts';
import { outsideLoads } from '../../loader/sources.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { list } from '../../terms/lists.ts';
import { compound, type Term } from '../../terms/types.ts';
import { aborted } from '../../interactive/toplevel/console.ts';
import { toplevel } from '../../interactive/toplevel/loop.ts';
import { showAnswers } from '../../interactive/toplevel/query.ts';

const versionMessages = savedState('versions', (): Term[] => []);

const BANNER = `Welcome to Hornbeam ${version}, which runs SWI-Prolog programs.
For help, use ?- help(Name). or ?- apropos(Word). Ctrl-D leaves.
`;

export const toplevelControl = [
  coroutine('prolog', 0, function* (m) {
    yield* toplevel(m, false);
    return true;
  }),
  coroutine('break', 0, function* (m) {
    yield* toplevel(m, true);
    return true;
  }),
  det('abort', 0, (m) => {
    m.runtime.listeners.abort?.tell(m);
    throw aborted();
  }),
  coroutine('module', 1, function* (m, given) {
    const name = mustBeAtom(given);
    if (!m.runtime.modules.has(name)) {
      const text = '~q is not a current module (created)';
      yield* printMessage(m, 'warning', compound('format', text, list([name])));
    }
    outsideLoads(m).module = m.runtime.module(name);
    return true;
  }),
  det('$current_typein_module', 1, (m, name) => m.unify(name, outsideLoads(m).module.name)),
  det('$set_typein_module', 1, (m, name) => {
    outsideLoads(m).module = m.runtime.module(mustBeAtom(name));
    return true;
  }),
  coroutine('version', 0, function* (m) {
    yield* printMessage(m, 'banner', compound('format', '~w', list([BANNER])));
    for (const message of versionMessages(m)) yield* printMessage(m, 'banner', message);
    return true;
  }),
  det('version', 1, (m, message) => versionMessages(m).push(copyTerm(message)) > 0),
  det(
    'residual_goals',
    1,
    (m, rule) => residueCollectors(m).push(copyTerm(m.context.qualify(rule))) > 0,
    { meta: [2] },
  ),
  control('$show_answers', 2, showAnswers),
];
