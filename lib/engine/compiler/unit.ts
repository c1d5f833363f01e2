/** The JavaScript source of one predicate or clause. It holds no text of the user's. */
import { clock } from '../../terms/types.ts';
import type { Dependant } from '../modules.ts';
import { support } from './support.ts';

const SUPPORT_NAMES = Object.keys(support).join();
const FRAME_FIELDS = 'abcdefghi';

/** A generated function under construction. */
export class Routine {
  readonly name: string;
  private readonly parameters: string[];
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

  source(body: string): string {
    const locals = this.locals.size > 0 ? `let ${[...this.locals].join()};` : '';
    return `function ${this.name}(${this.parameters.join()}){${locals}\n${body}\n}`;
  }
}

/** The code that makes a frame holding `values`. */
export function newFrame(resume: string, values: string[]): string {
  const [shape, size] =
    values.length <= 2 ? ['Frame', 2] : values.length <= 5 ? ['Frame5', 5] : ['Frame9', 9];
  const fields =
    values.length > size
      ? [...values.slice(0, size - 1), `[${values.slice(size - 1).join()}]`]
      : values;
  return `new ${shape}(${resume},k,${[...fields, ...Array<string>(size - fields.length).fill('undefined')].join()})`;
}

/** The code that reads value `index` of the `count` that the frame `f` holds. */
export function frameValue(index: number, count: number): string {
  const last = FRAME_FIELDS.length - 1;
  return count > last + 1 && index >= last ? `f.i[${index - last}]` : `f.${FRAME_FIELDS[index]}`;
}

/** V8 compares property names by address, and other strings by content. */
function internalize(text: string): string {
  return Object.keys({ [text]: true })[0]!;
}

export class Unit {
  /** Told when an assumption of the code no longer holds. */
  readonly owner: Dependant;
  private readonly constants = new Map<unknown, string>();
  private readonly definitions: string[] = [];
  private names = 0;

  constructor(owner: Dependant) {
    this.owner = owner;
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

  /** Evaluates the source, and returns its function `main`. */
  link(): unknown {
    const constants = [...this.constants.values()].map(
      (name, index) => `const ${name}=constants[${index}];`,
    );
    // The number keeps V8 from sharing type feedback between units whose source is the same.
    const source = `'use strict';/*${clock.now++}*/const {${SUPPORT_NAMES}}=support;${constants.join('')}\n${this.definitions.join('\n')}\nreturn main;`;
    // oxlint-disable-next-line typescript/no-implied-eval -- Generating code is this module's job.
    return (new Function('support', 'constants', source) as (...args: unknown[]) => unknown)(
      support,
      [...this.constants.keys()],
    );
  }
}
