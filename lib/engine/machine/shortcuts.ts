/**
 * Runs a built-in in TypeScript for the kernel, in the middle of a clause. That spares a return to the
 * driver, and the views of unbound arguments.
 */
import { DECLINED, FAILED, SUCCEEDED } from '../../kernel/builtins/ids.ts';
import { BOUNDARY } from '../../kernel/memory/registers.ts';
import { ATTRIBUTED } from '../../kernel/terms/names.ts';
import { copyTerm } from '../../terms/copy.ts';
import { Thrown } from '../../terms/errors.ts';
import { Str, Var, type Cells, type Term } from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import { READ_AHEAD } from '../core/views.ts';
import type { Link } from '../database/link.ts';
import type { Shortcut } from './builtin.ts';
import type { Machine } from './machine.ts';

const MOST_OPERANDS = 5;

export class Shortcuts implements Cells {
  /** What the latest shortcut has left for the driver to do, in place of its predicate. */
  rest: (() => boolean) | undefined = undefined;
  private readonly core: Core;
  /** Each stands for the unbound argument at its position. It gets a view only if it is dereferenced. */
  private readonly unbound: Var[];
  /** The index of the word that holds the first argument. */
  private operands = 0;
  private work: (() => void) | undefined = undefined;

  constructor(core: Core) {
    this.core = core;
    this.unbound = Array.from({ length: MOST_OPERANDS }, (_, position) => {
      const variable = new Var();
      variable.cells = this;
      variable.entry = position;
      return variable;
    });
  }

  /** Gives how the built-in ends. The arguments start at the address `operands`. */
  take(m: Machine, link: Link, operands: number): number {
    const shortcut = link.target?.builtin?.traits.shortcut;
    if (shortcut === undefined || m.sampler !== undefined || m.runtime.checksOccurrence)
      return DECLINED;
    const { views } = m;
    views.catchUp();
    const { top } = views;
    this.operands = operands >> 2;
    m.site = link;
    m.isInKernel = true;
    let holds: unknown;
    try {
      holds = this.call(m, shortcut, link.functor.arity);
    } catch (error) {
      this.leaveError(error);
    } finally {
      m.isInKernel = false;
      views.releaseFrom(top);
    }
    if (this.work === undefined)
      return holds === true ? SUCCEEDED : holds === false ? FAILED : DECLINED;
    const { work } = this;
    this.work = undefined;
    this.rest = () => (work(), holds === true);
    return DECLINED;
  }

  /** For the end of a shortcut: work that may run goals or wait. It must need no term. */
  leave(work: () => void): void {
    this.work = work;
  }

  /** For an argument that was unbound. */
  unify(m: Machine, argument: Var, value: Term): boolean {
    const { core } = this;
    const cell = this.cellOf(m, value);
    const { words } = core;
    const variable = words[this.operands + argument.entry]!;
    if ((cell & 3) === 0 || variable < words[BOUNDARY >> 2]! || words[variable >> 2] !== variable)
      return Boolean(core.kernel.unify(variable, cell));
    words[variable >> 2] = cell;
    return true;
  }

  bindingOf({ entry }: Var): Term {
    const { words, tenant } = this.core;
    return (tenant as Machine).views.term(words[this.operands + entry]!, READ_AHEAD);
  }

  attributesOf(): undefined {}

  ageOf(): undefined {}

  /** The driver raises it, once the clause has a frame for the backtrace. */
  private leaveError(error: unknown): void {
    const { work } = this;
    const kept =
      error instanceof Thrown && error.catchable
        ? new Thrown(copyTerm(error.ball), true, error.backtrace)
        : error;
    this.work = () => {
      work?.();
      throw kept;
    };
  }

  private call(m: Machine, shortcut: Shortcut, arity: number): unknown {
    if (arity === 0) return shortcut(m);
    const a = this.operand(m, 0);
    if (arity === 1) return shortcut(m, a);
    const b = this.operand(m, 1);
    if (arity === 2) return shortcut(m, a, b);
    const c = this.operand(m, 2);
    if (arity === 3) return shortcut(m, a, b, c);
    const d = this.operand(m, 3);
    return arity === 4 ? shortcut(m, a, b, c, d) : shortcut(m, a, b, c, d, this.operand(m, 4));
  }

  private cellOf(m: Machine, value: Term): number {
    const { symbols } = this.core;
    if (typeof value === 'string')
      return value.length === 1 ? symbols.charCell(value.charCodeAt(0)) : symbols.atomCell(value);
    if (typeof value === 'number' && (value << 3) >> 3 === value) return (value << 3) | 3;
    return value instanceof Str ? symbols.handleCell(value) : m.cell(value);
  }

  private operand(m: Machine, position: number): Term {
    const { words, symbols } = this.core;
    let cell = words[this.operands + position]!;
    while ((cell & 3) === 0 && words[cell >> 2] !== cell) cell = words[cell >> 2]!;
    if ((cell & 3) === 3) return symbols.valueOf(cell);
    // The items of a list are mostly read from its cells.
    if ((cell & 3) !== 0 || words[(cell >> 2) - 1] === ATTRIBUTED)
      return m.views.term(cell, (cell & 3) === 2 ? 1 : READ_AHEAD);
    words[this.operands + position] = cell;
    return this.unbound[position]!;
  }
}
