/** The parts of Tau Prolog 0.3.4 that are used here. It has no declarations of its own. */

export type TauValue = object;

export interface TauVar {
  readonly id: string;
}

export interface TauNum {
  readonly value: number;
  readonly is_float: boolean;
}

export interface TauTerm {
  readonly id: string;
  readonly args: TauValue[];
  readonly indicator: string;
  readonly context_module?: string;
  replace(goal: TauValue | null): TauTerm;
}

export type TauPosition = number | 'end_of_stream' | 'past_end_of_stream';

/** What is under a stream. Reading gives `end_of_stream` at the end, and does not advance. */
export interface TauFile {
  get?(length: number, position: TauPosition): string | null;
  get_byte?(position: TauPosition): number | string | null;
  eof?(position: TauPosition): boolean;
  put?(text: string, position: TauPosition): boolean | null;
  put_byte?(byte: number, position: TauPosition): boolean | null;
  flush?(): boolean;
  close?(): boolean;
}

export interface TauStream {
  readonly id: number;
  readonly alias: string | undefined;
  readonly input: boolean;
  readonly type: 'text' | 'binary';
  /** Null once it is closed. */
  stream: TauFile | null;
  position: TauPosition;
  reposition: boolean;
}

export interface TauSubstitution {
  readonly links: Record<string, TauValue>;
}

export interface TauState {
  readonly goal: TauTerm | null;
  readonly substitution: TauSubstitution;
  readonly error?: boolean;
}

export type TauPredicate = (thread: TauThread, point: TauState, goal: TauTerm) => boolean | void;

export interface TauModule {
  readonly is_library: boolean;
  readonly rules: Record<string, unknown>;
}

/** A solution, the term `throw(Ball)`, false for failure, or null at the session's step limit. */
export type TauAnswer = TauSubstitution | TauTerm | false | null;

export interface TauThread {
  readonly session: TauSession;
  readonly warnings: TauValue[];
  points: TauState[];
  readonly __calls: Record<'success' | 'fail' | 'error', (answer: TauAnswer) => void>[];
  format_success(state: TauState): TauAnswer;
  format_error(state: TauState): TauAnswer;
  /** True if the goal goes on later, by a call of `again`. */
  step: (this: TauThread) => boolean | void;
  again: (this: TauThread, resetsLimit?: boolean) => void;
  answer(receive: (answer: TauAnswer) => void): void;
  add_goal(goal: TauValue): void;
  prepend(states: TauState[]): void;
  throw_error(ball: TauValue): void;
  throw_warning(ball: TauValue): void;
}

interface TauOutcomes {
  success(): void;
  error(problem: TauTerm): void;
}

export interface TauSession {
  readonly thread: TauThread;
  readonly modules: Record<string, TauModule | undefined>;
  readonly streams: Record<string, TauStream | undefined>;
  readonly flag: Record<string, TauValue>;
  readonly standard_output: TauStream;
  readonly standard_error: TauStream;
  readonly current_output: TauStream;
  next_free_variable(): TauVar;
  consult(text: string, options: TauOutcomes & { file: boolean; script: boolean }): void;
  query(text: string, options: TauOutcomes): void;
}

export type TauDirective = (thread: TauThread, directive: TauTerm, options?: object) => unknown;

export interface Tau {
  readonly type: {
    readonly Var: new (id: string) => TauVar;
    readonly Num: new (value: number, isFloat: boolean) => TauNum;
    readonly Term: new (name: string, args?: TauValue[]) => TauTerm;
    readonly Substitution: new () => TauSubstitution;
    readonly State: new (goal: TauTerm, bindings: TauSubstitution, parent: TauState) => TauState;
    readonly Thread: { new (session: TauSession): TauThread; readonly prototype: TauThread };
    readonly Module: new (
      name: string,
      rules: Record<string, TauPredicate>,
      exports: string[],
    ) => TauModule;
    readonly Stream: new (
      file: TauFile,
      mode: string,
      alias: undefined,
      type: TauStream['type'],
      reposition: boolean,
    ) => TauStream;
    /** The classes of terms, in standard order. */
    readonly order: unknown[];
  };
  readonly modules: Record<string, TauModule | undefined>;
  readonly directive: Record<string, TauDirective>;
  create(): TauSession;
}
