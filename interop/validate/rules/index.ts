/** The foreign part of library(validate). */
import {
  coroutine,
  copyTerm,
  det,
  leaf,
  list,
  mustBeList,
  mustBeText,
  nondet,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { naming } from '../../markup/index.ts';
import { datePredicates } from './dates.ts';
import { deliver, documentPredicates } from './documents.ts';
import { addFinding, countChecks, type Severity } from './findings.ts';
import { keyPredicates } from './keys.ts';
import { assignment, ruleName, type Run } from './run.ts';

const runOf = (m: Machine): Run => assignment(m).run!;

/** Fails if the rule is off. That counts as a check, or the file would seem forgotten. */
function beginRule(m: Machine, rule: Term): boolean {
  const run = runOf(m);
  const { off } = run.settings;
  run.rule = typeof rule === 'string' ? rule : copyTerm(rule);
  if (off.size === 0 || !off.has(ruleName(m.runtime, rule))) return true;
  countChecks(run.tally, ruleName(m.runtime, rule), 1);
  return false;
}

function countCheck(m: Machine): boolean {
  const { run } = assignment(m);
  if (run?.current === undefined) return true;
  run.raisedAt = undefined;
  countChecks(run.tally, ruleName(m.runtime, run.rule), 1);
  return true;
}

export const predicates: Builtin[] = [
  ...documentPredicates,
  ...keyPredicates,
  ...datePredicates,
  det('in_run', 0, (m) => assignment(m).run?.current !== undefined),
  det('explains', 0, (m) => assignment(m).run?.settings.explain === true),
  det('current_document_file', 1, (m, file) => {
    const { run } = assignment(m);
    if (run?.current === undefined) return false;
    run.hasLocalTables ||= run.surroundings.isTabling(m);
    return m.unify(file, run.current.file);
  }),

  // begin_file(+HasRules, -Source) fails without rules.
  coroutine('begin_file', 2, function* (m, hasRules, handle) {
    const run = runOf(m);
    naming(m).written.clear();
    const source = yield* run.begin(m, assignment(m).input!);
    return hasRules === 'true' && (yield* deliver(m, source, handle));
  }),
  det('loaded_graphs', 1, (m, names) => m.unify(names, list([...runOf(m).graphs]))),
  // end_file succeeds if the tables are now out of date.
  det('end_file', 0, (m) => {
    const run = runOf(m);
    const isStale = run.hasLocalTables || run.graphs.size > 0;
    run.hasLocalTables = false;
    run.graphs.clear();
    naming(m).written.clear();
    return isStale;
  }),
  det('report_if_unchecked', 0, (m) => {
    runOf(m).reportIfUnchecked();
    return true;
  }),
  det('declare_rule', 1, (m, rule) => {
    countChecks(runOf(m).tally, ruleName(m.runtime, rule), 0);
    return true;
  }),
  leaf('begin_rule', 1, beginRule),
  // begin_unnamed_rule(-Rule) leaves a choice point, which lets it see the name that a clause gives.
  nondet('begin_unnamed_rule', 1, function* (m, rule) {
    runOf(m).rule = rule;
    yield true;
  }),

  leaf('count_check', 0, countCheck),
  // add_finding(+Severity, +Where, +Message, +Explanation)
  det('add_finding', 4, (m, severity, where, text, goals) => {
    const run = runOf(m);
    const [rule, message] = [ruleName(m.runtime, run.rule), mustBeText(text)];
    const explanation = mustBeList(goals).map(mustBeText);
    addFinding(run.tally, ...run.locate(m, where, `${rule} ${message}`), {
      rule,
      severity: severity as Severity,
      message,
      ...(explanation.length > 0 && { explanation }),
    });
    return true;
  }),
  // is_first_time(+Where, +Message) fails if the rule has said this of the place before.
  det('is_first_time', 2, (m, where, text) => {
    const run = runOf(m);
    const [{ file }, { line, column }] = run.locate(m, where, 'again');
    const said = `${file}:${line}:${column} ${ruleName(m.runtime, run.rule)} ${mustBeText(text)}`;
    return run.said.size < run.said.add(said).size;
  }),
  det('is_document_part', 1, (m, term) => runOf(m).holds(m, term)),
  det('note_exception', 1, (m, where) => {
    const run = runOf(m);
    const [{ file }, { line, column }] = run.locate(m, where, '');
    run.raisedAt ??= `${file}:${line}:${column}`;
    return true;
  }),
];
