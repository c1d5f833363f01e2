/** What is known of a program from reading it. */
import type { Module } from '../../engine/database/modules.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import type { Functor, Term } from '../../terms/types.ts';

export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly kind: 'library' | 'predicate' | 'flag' | 'option' | 'hook' | 'file' | 'syntax';
  /** `missing`: SWI-Prolog has it. `undefined`: nobody has. */
  readonly status: 'missing' | 'different' | 'undefined' | 'unreadable';
  readonly name: string;
  readonly advice: string;
  /** Whether it is sure to stop the program, or a predicate that the program offers. */
  readonly certain: boolean;
}

/** A module of the program. */
export class Scope {
  /** Holds its operators, and its imports from Hornbeam's libraries, which are really loaded. */
  readonly module: Module;
  readonly defined = new Set<Functor>();
  /** A fact has the body `true`. */
  readonly clauses = new Map<Functor, Body[]>();
  readonly exports = new Set<Functor>();
  /** The op/3 terms that it exports, and the libraries that it exports again. */
  readonly passedOn: Term[] = [];
  readonly imports = new Map<Functor, [Scope, Functor]>();
  readonly meta = new Map<Functor, readonly Term[]>();
  /** The libraries that it asks for, whether or not Hornbeam has them. */
  readonly libraries = new Set<string>();
  /** What may define predicates unseen: files that were not found, and expansion rules. */
  readonly blindSpots = new Set<string>();

  constructor(module: Module) {
    this.module = module;
  }
}

/** A clause or directive in a file. */
export interface Passage {
  readonly file: string;
  readonly line: number;
  /** Its lines of text. */
  readonly text: readonly string[];
  readonly scope: Scope;
  /** False if it is loaded only under a condition whose outcome is unknown. */
  readonly isSure: boolean;
}

export interface Body {
  readonly passage: Passage;
  readonly goal: Term;
  /** Undefined for a directive. */
  readonly head: readonly [Scope, Functor] | undefined;
  /** The head as the clause has it. */
  readonly written: Term | undefined;
}

export class Program {
  readonly runtime: Runtime;
  readonly scopes = new Map<string, Scope>();
  readonly bodies: Body[] = [];
  /** The declarations of its modules. */
  readonly headers: Passage[] = [];
  /** The named files that no other file loads. */
  readonly outermost = new Set<string>();
  /** The files that were found on the library path, and those that they load. */
  readonly dependencies = new Set<string>();
  /** Whether the program may change the syntax in a way that reading it does not show. */
  hasHiddenSyntax = false;
  readonly findings: Finding[] = [];
  readonly user: Scope;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.scopes.set('user', (this.user = new Scope(runtime.user)));
  }

  scope(name: string): Scope {
    return this.scopes.get(name) ?? this.declare(name);
  }

  /** The name stands for this module from now on: two programs may each have their own `main`. */
  declare(name: string): Scope {
    const { runtime } = this;
    const scope = new Scope(runtime.module(`${name} ${runtime.modules.size}`));
    this.scopes.set(name, scope);
    return scope;
  }

  /** The scope that has the clauses of a predicate, and its name there. */
  definer(scope: Scope, principal: Functor): [Scope, Functor] | undefined {
    for (const visible of [scope, this.user, this.scope('system')]) {
      if (visible.defined.has(principal)) return [visible, principal];
      const imported = visible.imports.get(principal);
      if (imported !== undefined) return imported;
    }
    return undefined;
  }

  /** Notes a finding at the first line of the passage on which `word` is used. */
  report(passage: Passage, word: string, finding: Omit<Finding, 'file' | 'line'>): void {
    const escaped = word.replace(/\W/g, '\\$&');
    const pattern = new RegExp(`^(?:[^%'"]|'[^']*'|"[^"]*")*?(?<!\\w)'?${escaped}(?!\\w)`);
    const offset = passage.text.findIndex((line) => pattern.test(line));
    this.findings.push({
      file: passage.file,
      line: passage.line + Math.max(offset, 0),
      ...finding,
    });
  }
}
