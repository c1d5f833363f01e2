/** The state of one validation: its files, the document and rule at hand, and the findings. */
import {
  arg,
  deref,
  hasFunctor,
  instanceState,
  NIL,
  termText,
  Var,
  type Compound,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { addFinding, type Tally } from './findings.ts';
import type { CsvOptions } from '../documents/formats/csv.ts';
import { START } from '../documents/lines.ts';
import { mayHold, readSource, type Input } from '../documents/reading.ts';
import type { Place } from '../documents/content.ts';
import type { Source } from '../documents/source.ts';
import { groupBy } from '../documents/spots.ts';

export interface Settings {
  readonly explain: boolean;
  readonly csv: CsvOptions;
  /** Checks each source beside the rules. */
  readonly inspect?: ((m: Machine, source: Source, tally: Tally) => Task<void>) | undefined;
}

/** What a run needs of the engine. */
export interface Surroundings {
  /** Makes what the machine does to the program part of the run, and so undone at its end. */
  join(m: Machine): void;
  isTabling(m: Machine): boolean;
}

export const SYNTAX_RULE = 'syntax';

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

  *begin(m: Machine, input: Input): Task<Source> {
    this.turns.clear();
    this.reached.clear();
    this.rule = NIL;
    this.current = this.raisedAt = undefined;
    const source = this.kept.get(input.file) ?? (yield* readSource(m, input, this.settings.csv));
    this.current = source;
    const { fault, problems = [] } = source;
    const faults = fault
      ? [{ severity: 'error', position: fault.position, message: fault.message } as const]
      : problems;
    for (const { severity, position, message } of faults)
      addFinding(
        this.tally,
        source,
        { ...position, path: '' },
        { rule: SYNTAX_RULE, severity, message },
      );
    if (this.settings.inspect) yield* this.settings.inspect(m, source, this.tally);
    return source;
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

  /** Reads a file once for the whole run. */
  *reach(m: Machine, input: Input): Task<Source> {
    const known = this.current?.file === input.file ? this.current : this.kept.get(input.file);
    const source = known ?? (yield* readSource(m, input, this.settings.csv));
    this.kept.set(input.file, source);
    this.reached.add(source);
    return source;
  }

  /** What `where` names; failing that, the start of the current file. */
  locate(where: Term, message: string): [Source, Place] {
    const isMember = hasFunctor(where, '/', 2);
    let [part, key] = isMember ? [arg(where, 0), arg(where, 1)] : [where, undefined];
    const sources = [this.current!, ...this.reached];
    if (sources.some(({ documents }) => documents.includes(part))) part = arg(part as Compound, 0);
    for (const source of sources) {
      const place = source.locator.exact(part, key);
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
}

/** The run that is under way, and the file that it checks next. */
export const assignment = instanceState(
  (): { run?: Run | undefined; input?: Input | undefined } => ({}),
);
