/** The foreign part of library(validate). */
import {
  compound,
  coroutine,
  det,
  domainError,
  eachOf,
  isCompound,
  isVar,
  list,
  mustBeFileName,
  mustBeList,
  mustBeText,
  nondet,
  functorOf,
  solve,
  syntaxError,
  type Builtin,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { sessionOf, addTriple } from '../../rdf/index.ts';
import { addFinding, countChecks, type Severity } from './findings.ts';
import { readSource, syntaxOf } from '../documents/reading.ts';
import { assignment, ruleName, type Run } from './run.ts';
import type { Source } from '../documents/source.ts';

const runOf = (m: Machine): Run => assignment(m).run!;

/** Unifies the documents of a source with `documents`, once its triples are in the store. */
function* deliver(m: Machine, source: Source, documents: Term): Task<boolean> {
  const { graph } = source;
  const loaded = assignment(m).run?.graphs;
  if (graph !== undefined && !loaded?.has(graph.name)) {
    loaded?.add(graph.name);
    yield* solve(compound('empty_graph', graph.name), m.runtime.module('validate'));
    const session = sessionOf(m);
    session.change(() => {
      for (const { subject, predicate, object, line } of graph.statements)
        addTriple(m, session, subject, predicate, object, compound(':', graph.name, line));
    });
  }
  return m.unify(documents, list(source.documents));
}

export const predicates: Builtin[] = [
  det('in_run', 0, (m) => assignment(m).run?.current !== undefined),
  det('explains', 0, (m) => assignment(m).run?.settings.explain === true),
  det('current_document_file', 1, (m, file) => {
    const { run } = assignment(m);
    if (run?.current === undefined) return false;
    run.hasLocalTables ||= run.surroundings.isTabling(m);
    return m.unify(file, run.current.file);
  }),

  // begin_file(+HasRules, -Documents)
  coroutine('begin_file', 2, function* (m, hasRules, documents) {
    runOf(m).surroundings.join(m);
    const source = yield* runOf(m).begin(m, assignment(m).input!);
    return hasRules === 'true' && (yield* deliver(m, source, documents));
  }),
  det('declare_rule', 1, (m, rule) => {
    countChecks(runOf(m).tally, ruleName(m.runtime, rule), 0);
    return true;
  }),
  det('begin_rule', 1, (m, rule) => {
    runOf(m).rule = rule;
    return true;
  }),
  det('loaded_graphs', 1, (m, names) => m.unify(names, list([...runOf(m).graphs]))),
  // end_file succeeds if the tables are now out of date.
  det('end_file', 0, (m) => {
    const run = runOf(m);
    const isStale = run.hasLocalTables || run.graphs.size > 0;
    run.hasLocalTables = false;
    run.graphs.clear();
    return isStale;
  }),

  det('count_check', 0, (m) => {
    const { run } = assignment(m);
    if (run?.current === undefined) return true;
    run.raisedAt = undefined;
    countChecks(run.tally, ruleName(m.runtime, run.rule), 1);
    return true;
  }),
  // add_finding(+Severity, +Where, +Message, +Explanation)
  det('add_finding', 4, (m, severity, where, text, goals) => {
    const run = runOf(m);
    const [rule, message] = [ruleName(m.runtime, run.rule), mustBeText(text)];
    const explanation = mustBeList(goals).map(mustBeText);
    addFinding(run.tally, ...run.locate(where, `${rule} ${message}`), {
      rule,
      severity: severity as Severity,
      message,
      ...(explanation.length > 0 && { explanation }),
    });
    return true;
  }),
  det('note_exception', 1, (m, where) => {
    const run = runOf(m);
    const [{ file }, { line, column }] = run.locate(where, '');
    run.raisedAt ??= `${file}:${line}:${column}`;
    return true;
  }),

  // run_file(?File, ?Document) gives the files that may hold such a document, and reads none.
  nondet('run_file', 2, (m, file, document) => {
    const { run } = assignment(m);
    if (run === undefined) return false;
    if (!isVar(file)) return run.inputsNamed(mustBeText(file)).length > 0;
    const inputs = isCompound(document) ? run.inputsOfKind(functorOf(document).name) : run.inputs;
    return eachOf(inputs, (input) => m.unify(file, input.file));
  }),
  coroutine('run_documents', 2, function* (m, file, documents) {
    const run = runOf(m);
    return yield* deliver(m, yield* run.reach(m, run.inputsNamed(mustBeText(file))[0]!), documents);
  }),
  coroutine('file_documents', 2, function* (m, name, documents) {
    const file = mustBeFileName(name);
    const syntax = syntaxOf(m.runtime.host, file);
    if (syntax === undefined) throw domainError('data_file', file);
    const { run } = assignment(m);
    const source = yield* run
      ? run.reach(m, { file, syntax })
      : readSource(m, { file, syntax }, {});
    if (source.fault === undefined) return yield* deliver(m, source, documents);
    const { line, column } = source.fault.position;
    throw syntaxError(source.fault.message, compound('file', file, line, column - 1, 0));
  }),
];
