/** The state of one validation: its files, the document and rule at hand, and the findings. */
import {
  arg,
  deref,
  hasFunctor,
  instanceState,
  NIL,
  termText,
  Var,
  Compound,
  originalOf,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import type { Place } from '../documents/content.ts';
import { START } from '../documents/lines.ts';
import { readSource } from '../documents/reading.ts';
import type { Source } from '../documents/source.ts';
import { groupBy } from '../documents/spots.ts';
import { folderOf, mayHold, type Input } from '../documents/syntaxes.ts';
import type { CsvOptions } from '../documents/tables/grid.ts';
import { addFinding, SYNTAX_RULE, UNCHECKED_RULE, type Tally } from './findings.ts';
import { KeyIndex } from './key-index.ts';

export interface Settings {
  readonly explain: boolean;
  readonly csv: CsvOptions;
  /** The rules that are not run. */
  readonly off: ReadonlySet<string>;
  /** Checks each source beside the rules. */
  readonly inspect?: ((m: Machine, source: Source, tally: Tally) => Task<void>) | undefined;
}

/** What a run needs of the engine. */
export interface Surroundings {
  isTabling(m: Machine): boolean;
}

const DOCUMENT_FORMS = new Set('xml/1 html/1 json/1 rdf/1 csv/1 csv/2 row/1 row/2'.split(' '));

export function ruleName({ user }: Machine['runtime'], rule: Term): string {
  const name = deref(rule);
  if (typeof name === 'string') return name;
  return name instanceof Var ? 'unnamed' : termText(name, { operators: user.operators });
}

export class Run {
  readonly tally: Tally = { findings: [], checks: new Map() };
  readonly inputs: readonly Input[];
  readonly settings: Settings;
  readonly surroundings: Surroundings;
  /** Whether a table may hold what is true only of the current file. */
  hasLocalTables = false;
  /** The file that is being checked. It is forgotten after, unless a rule asks for it by name. */
  current: Source | undefined;
  rule: Term = NIL;
  /** The check whose goal raised an exception. */
  raisedAt: string | undefined;
  /** The graphs that are in the store for the current file. */
  readonly graphs = new Set<string>();
  /** What has been reported that need not be again, in the current file. */
  readonly said = new Set<string>();
  /** By table and column; a message for one that cannot be read. */
  readonly references = new Map<string, Map<string, KeyIndex | string>>();
  /** The keys of the current file, by rule and column. */
  private readonly keys = new Map<string, Map<string, KeyIndex>>();
  private checksBefore = 0;
  private readonly kept = new Map<string, Source>();
  /** How often each message was given for a term that has several equals. */
  private readonly turns = new Map<string, number>();
  /** The kept sources that were asked for while checking the current one. */
  private readonly reached = new Set<Source>();
  private readonly byKind = new Map<string, Input[]>();
  private byFile: Map<string, Input[]> | undefined;

  constructor(inputs: readonly Input[], settings: Settings, surroundings: Surroundings) {
    this.surroundings = surroundings;
    this.inputs = inputs;
    this.settings = settings;
  }

  /** Those that the current file's findings may be in. */
  get sources(): Source[] {
    return this.current === undefined ? [] : [...new Set([this.current, ...this.reached])];
  }

  *begin(m: Machine, input: Input): Task<Source> {
    // Clearing allocates, even if there is nothing to clear.
    for (const notes of [this.turns, this.reached, this.said, this.keys])
      if (notes.size > 0) notes.clear();
    // The name of a table means the nearest one.
    if (folderOf(input.file) !== folderOf(this.current?.file ?? '')) this.references.clear();
    this.rule = NIL;
    this.current = this.raisedAt = undefined;
    this.checksBefore = this.checkCount();
    const source = this.kept.get(input.file) ?? (yield* readSource(m, input, this.settings.csv));
    this.current = source;
    const { fault, problems = [] } = source;
    for (const { severity, position, message } of fault ? [fault] : problems) {
      const what = { rule: SYNTAX_RULE, severity, message };
      addFinding(this.tally, source, { path: '', ...position }, what);
    }
    if (this.settings.inspect) yield* this.settings.inspect(m, source, this.tally);
    return source;
  }

  /** Call this once the rules have run. A file that could not be read has been reported already. */
  reportIfUnchecked(): void {
    const source = this.current!;
    if (source.fault || source.problems?.some(({ severity }) => severity === 'error')) return;
    if (this.checkCount() > this.checksBefore) return;
    const message = 'no rule or shape made a check on this file';
    const what = { rule: UNCHECKED_RULE, severity: 'warning', message } as const;
    addFinding(this.tally, source, { ...START, path: '' }, what);
  }

  uniqueKeys(rule: string, column: string): KeyIndex {
    let columns = this.keys.get(rule);
    if (columns === undefined) this.keys.set(rule, (columns = new Map()));
    let index = columns.get(column);
    if (index === undefined) columns.set(column, (index = new KeyIndex()));
    return index;
  }

  inputsOfKind(kind: string): Input[] {
    if (!this.byKind.has(kind))
      this.byKind.set(
        kind,
        this.inputs.filter(({ syntax }) => mayHold(syntax, kind)),
      );
    return this.byKind.get(kind)!;
  }

  inputsNamed(file: string): Input[] {
    return (this.byFile ??= groupBy(this.inputs, (input) => input.file)).get(file) ?? [];
  }

  /** Reads a file once for the whole run, unless `options` are given for it. */
  *reach(m: Machine, input: Input, options: CsvOptions = {}): Task<Source> {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const key = given.length === 0 ? input.file : JSON.stringify([input.file, given]);
    const known = this.current?.file === key ? this.current : this.kept.get(key);
    const csv = { ...this.settings.csv, ...Object.fromEntries(given) };
    const source = known ?? (yield* readSource(m, input, csv));
    this.kept.set(key, source);
    this.reached.add(source);
    return source;
  }

  /** Whether the term is a record, element or subject of a document, and not a mere value. */
  holds(m: Machine, term: Term): boolean {
    return this.sources.some(({ locator, graph }) =>
      typeof term === 'string'
        ? graph !== undefined && term.includes(':') && graph.equal(term).length > 0
        : term instanceof Compound &&
          (locator.exact(originalOf(m, term)) ?? locator.equal(term)[0]) !== undefined,
    );
  }

  /** What `where` names; failing that, the start of the current file. */
  locate(m: Machine, where: Term, message: string): [Source, Place] {
    const isMember = hasFunctor(where, '/', 2);
    let [part, key] = isMember ? [arg(where, 0), arg(where, 1)] : [where, undefined];
    if (part instanceof Compound && DOCUMENT_FORMS.has(`${part.functor.name}/${part.arity}`))
      part = arg(part, part.arity - 1);
    const { sources } = this;
    for (const source of sources) {
      const place = source.locator.exact(originalOf(m, part), key);
      if (place !== undefined) return [source, place];
    }
    for (const source of sources) {
      const places = source.locator.equal(part, key);
      if (places.length === 0) continue;
      // Copies of equal terms fail alike, so each of them gets one of the findings.
      const turnKey = `${places[0]!.line} ${places[0]!.path} ${message}`;
      const turn = this.turns.get(turnKey) ?? 0;
      this.turns.set(turnKey, turn + 1);
      return [source, places[turn % places.length]!];
    }
    return [this.current!, { ...START, path: typeof part === 'string' ? part : '' }];
  }

  private checkCount(): number {
    return [...this.tally.checks.values()].reduce((sum, count) => sum + count, 0);
  }
}

/** The run that is under way, and the file that it checks next. */
export const assignment = instanceState(
  (): { run?: Run | undefined; input?: Input | undefined } => ({}),
);
