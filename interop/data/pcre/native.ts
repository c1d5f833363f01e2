/** A pattern that JavaScript runs. Nothing can poll inside it, so it only gets work that soon ends. */
import type { Context, Script } from 'node:vm';
import type { Machine } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { WorstCase } from './cost.ts';
import type { Spans } from './interpreter.ts';
import type { Node } from './syntax.ts';

/** About a tenth of a second. */
const MOST_STEPS = 5e7;
const STEPS_PER_POLL = 2e4;
/** A shorter text is interpreted in less time than a watchdog takes to start. */
const SHORTEST_WATCHED = 100;
const WATCHED_MILLISECONDS = 250;
const CHARACTERS_PER_MILLISECOND = 10_000;
const MOST_AHEAD = 1 << 14;

/** The first match at or after a place; null if there is none, undefined if it must be interpreted. */
export type Search = (start: number) => Spans | null | undefined;

let watchdog: { script: Script; context: Context } | undefined;

/** Does the work if the platform can cut it short, and does so after this time. */
function attemptFor(milliseconds: number, work: () => void): void {
  const vm = packages.nodeVm();
  if (vm === undefined) return;
  watchdog ??= { script: new vm.Script('work()'), context: vm.createContext() };
  watchdog.context.work = work;
  try {
    watchdog.script.runInContext(watchdog.context, { timeout: Math.ceil(milliseconds) });
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
  } finally {
    watchdog.context.work = undefined;
  }
}

export class NativePattern {
  private readonly worstCase: WorstCase;
  private readonly plain: RegExp;
  /** The same, but telling where the groups are, which is slower. */
  private readonly locating: RegExp;

  constructor(root: Node, source: string, flags: string, hasGroups: boolean) {
    this.worstCase = new WorstCase(root);
    this.plain = new RegExp(source, flags);
    this.locating = hasGroups ? new RegExp(source, `${flags}d`) : this.plain;
  }

  searchIn(m: Machine, text: string, withGroups: boolean): Search {
    const expression = withGroups ? this.locating : this.plain;
    let steps = this.worstCase.forLength(text.length);
    if (steps > MOST_STEPS) steps = this.worstCase.forText(text);
    if (steps > STEPS_PER_POLL) m.poll();
    if (steps <= MOST_STEPS) return (start) => search(expression, text, start);
    return text.length < SHORTEST_WATCHED ? () => undefined : watchedSearch(m, expression, text);
  }
}

/** Each watchdog is a thread, so a caller that keeps asking gets ever more matches from one. */
function watchedSearch(m: Machine, expression: RegExp, text: string): Search {
  const found = new Map<number, Spans | null>();
  let ahead = 1;
  return (start) => {
    if (found.has(start)) return found.get(start);
    m.poll();
    found.clear();
    attemptFor(WATCHED_MILLISECONDS + text.length / CHARACTERS_PER_MILLISECOND, () => {
      for (let at = start; found.size < ahead;) {
        const spans = search(expression, text, at);
        found.set(at, spans);
        if (spans === null) return;
        at = spans[1]! > spans[0]! ? spans[1]! : after(text, spans[1]!);
      }
    });
    ahead = Math.min(8 * ahead, MOST_AHEAD);
    return found.get(start);
  };
}

export const after = (text: string, at: number): number =>
  at + (text.codePointAt(at)! > 0xffff ? 2 : 1);

function search(expression: RegExp, text: string, start: number): Spans | null {
  for (expression.lastIndex = start; ;) {
    const found = expression.exec(text);
    if (found === null) return null;
    // V8 also tries assertions between the halves of a surrogate pair.
    if (found.index > 0 && text.codePointAt(found.index - 1)! > 0xffff) {
      expression.lastIndex = found.index + 1;
      continue;
    }
    if (found.indices === undefined) return [found.index, expression.lastIndex];
    const spans: number[] = [];
    for (let i = 0; i < found.length; i++) {
      const span = found.indices[i];
      spans.push(span?.[0] ?? -1, span?.[1] ?? -1);
    }
    return spans;
  }
}
