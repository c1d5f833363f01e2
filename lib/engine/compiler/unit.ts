/** The JavaScript source of one predicate or clause. It holds no text of the user's. */
import { internalize } from '../../terms/text.ts';
import { clock } from '../../terms/types.ts';
import type { Dependant } from '../database/dependants.ts';
import type { Runtime } from '../machine/runtime.ts';
import { support } from './support.ts';

const SUPPORT_NAMES = Object.keys(support).join();
const FRAME_FIELDS = 'abcdefghi';

/** A generated function under construction. */
export class Routine {
  readonly name: string;
  /** The JavaScript variables for the last cells of the lists that it builds: see `list-loops.ts`. */
  readonly lastCells: string[] = [];
  protected readonly parameters: string[];
  private readonly locals = new Set<string>();
  private temporaries = 0;

  constructor(name: string, parameters: string[]) {
    this.name = name;
    this.parameters = parameters;
  }

  local(name: string): string {
    if (!this.parameters.includes(name)) this.locals.add(name);
    return name;
  }

  temporary(): string {
    return this.local(`t${this.temporaries++}`);
  }

  /** Clauses share their temporaries, which keeps the JavaScript stack frame small. */
  reuseTemporaries(): void {
    this.temporaries = 0;
  }

  /** Code to run before the tail of the list cell `name` is read. */
  exposing(name: string): string {
    return this.lastCells.map((cell) => `if(${name}===${cell})${cell}=undefined;`).join('');
  }

  /** Code to run before a step that could read any part of a term. */
  exposingAll(): string {
    return this.lastCells.map((cell) => `${cell}=undefined;`).join('');
  }

  get declarations(): string {
    return this.locals.size > 0 ? `let ${[...this.locals].join()};` : '';
  }

  /** The JavaScript variables that it has so far. */
  get size(): number {
    return this.parameters.length + this.locals.size;
  }

  source(body: string): string {
    return `function ${this.name}(${this.parameters.join()}){${this.declarations}\n${body}\n}`;
  }
}

/** The code that makes a frame holding `values`. */
export function newFrame(resume: string, values: string[]): string {
  const [shape, size] =
    values.length <= 2 ? ['frame2', 2] : values.length <= 5 ? ['frame5', 5] : ['new Frame9', 9];
  const fields =
    values.length > size
      ? [...values.slice(0, size - 1), `[${values.slice(size - 1).join()}]`]
      : values;
  return `${shape}(${resume},k,${[...fields, ...Array<string>(size - fields.length).fill('undefined')].join()})`;
}

/** The code that reads value `index` of the `count` that the frame `f` holds. */
export function frameValue(index: number, count: number): string {
  const last = FRAME_FIELDS.length - 1;
  return count > last + 1 && index >= last ? `f.i[${index - last}]` : `f.${FRAME_FIELDS[index]}`;
}

export class Unit {
  /** Told when an assumption of the code no longer holds. */
  readonly owner: Dependant;
  private readonly runtime: Runtime;
  private readonly constants = new Map<unknown, string>();
  private readonly definitions: string[] = [];
  private names = 0;

  constructor(runtime: Runtime, owner: Dependant) {
    this.runtime = runtime;
    this.owner = owner;
  }

  /** Whether no variable has had attributes so far. If so, the code is discarded once one does. */
  assumesNoAttributes(): boolean {
    return this.runtime.awaitingAttributes?.add(this.owner) !== undefined;
  }

  constant(value: unknown): string {
    if (typeof value === 'number') return value < 0 ? `(${value})` : String(value);
    let name = this.constants.get(value);
    if (name === undefined) {
      name = `c${this.constants.size}`;
      this.constants.set(typeof value === 'string' ? internalize(value) : value, name);
    }
    return name;
  }

  freshName(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  define(source: string): void {
    this.definitions.push(source);
  }

  /** The source of a function from the constants to `main`. Predicates of one shape have the same. */
  get source(): string {
    return `function(${[...this.constants.values()].join()}){\n${this.definitions.join('\n')}\nreturn main;}`;
  }

  /** The function `main`. The factory must come from this source. */
  link(factory: Factory): unknown {
    return factory(...this.constants.keys());
  }
}

export type Factory = (...constants: unknown[]) => unknown;

export function evaluate(source: string): Factory {
  // The number keeps V8 from sharing type feedback between evaluations of the same source.
  const body = `'use strict';/*${clock.now++}*/return (${source});`;
  // oxlint-disable-next-line typescript/no-implied-eval -- Generating code is this module's job.
  return (new Function(SUPPORT_NAMES, body) as (...args: unknown[]) => Factory)(
    ...Object.values(support),
  );
}
