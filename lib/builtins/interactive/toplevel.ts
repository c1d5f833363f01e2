/** Entering and leaving the toplevel. */
import { version } from '#library';
import { control, coroutine, det } from '../../engine/machine/builtin.ts';
import { printMessage } from '../../loader/messages.ts';
import { outsideLoads } from '../../loader/sources.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { list } from '../../terms/lists.ts';
import { compound } from '../../terms/types.ts';
import { aborted } from '../../interactive/toplevel/console.ts';
import { toplevel } from '../../interactive/toplevel/loop.ts';
import { showAnswers } from '../../interactive/toplevel/query.ts';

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
  det('abort', 0, () => {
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
  coroutine('version', 0, function* (m) {
    yield* printMessage(m, 'banner', compound('format', '~w', list([BANNER])));
    return true;
  }),
  control('$show_answers', 2, showAnswers),
];
