/** Predicates that the host defines as JavaScript functions. */
import { builtin, offer, type Builtin, type Solutions } from '../engine/machine/builtin.ts';
import { loadArguments } from '../engine/machine/calls.ts';
import { FAIL, frame, type Continuation, type Step } from '../engine/machine/frames.ts';
import { Heap, isVariableCell } from '../engine/machine/heap.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { runTask, type Task } from '../engine/machine/task.ts';
import { wait } from '../engine/scheduler/waiting.ts';
import { parseTerm } from '../syntax/reader.ts';
import { instantiationError } from '../terms/errors.ts';
import { Compound, type Term } from '../terms/types.ts';
import { Exporter } from './exporter.ts';
import { ballFor } from './failures.ts';
import { Importer, isOwnTerm } from './importer.ts';
import type { Definition, QueryOptions } from './types.ts';

function has<Kind>(value: unknown, method: string | symbol): value is Kind {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof (value as Record<string | symbol, unknown>)[method] === 'function'
  );
}

/** Runs host code, whose exceptions become balls. */
function guarded<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (exception) {
    throw ballFor(exception);
  }
}

function awaited<Result>(promise: PromiseLike<Result>): Task<Result> {
  return wait(
    Promise.resolve(promise).catch((exception: unknown) => Promise.reject(ballFor(exception))),
  );
}

/** A forgotten `return`, or a 0 that was meant as no, must not pass for yes. */
function verdictOf(m: Machine, result: unknown): boolean {
  if (typeof result === 'boolean') return result;
  const { name, arity } = m.site.functor;
  const found =
    result === undefined || result === null ? result : `a value of type ${typeof result}`;
  throw ballFor(
    new TypeError(`The definition of ${name}/${arity} must give true or false, not ${found}`),
  );
}

function bindOutputs(m: Machine, outputs: Term[], result: unknown): boolean {
  if (outputs.length === 0) return verdictOf(m, result);
  if (result === false || result === undefined) return false;
  if (outputs.length === 1 && isOwnTerm(result)) return m.unify(outputs[0]!, result);
  const values = guarded(() => {
    if (outputs.length > 1 && (!Array.isArray(result) || result.length !== outputs.length))
      throw new TypeError(`The result must be an array of ${outputs.length} values`);
    const importer = new Importer();
    return outputs.map((_, i) =>
      importer.convert(outputs.length > 1 ? (result as unknown[])[i] : result, 'The result'),
    );
  });
  return outputs.every((output, i) => m.unify(output, values[i]!));
}

function eachResult(m: Machine, outputs: Term[], results: Iterator<unknown>): Solutions {
  const next = (): IteratorResult<unknown> => results.next();
  return {
    next() {
      const { done = false, value } = guarded(next);
      return { done, value: !done && bindOutputs(m, outputs, value) };
    },
    return() {
      guarded(() => results.return?.());
      return { done: true, value: false };
    },
  };
}

function eachAsyncResult(
  m: Machine,
  outputs: Term[],
  results: AsyncIterator<unknown>,
  k: Continuation,
): Step {
  const { site, height } = m;
  m.pushChoice(FAIL);
  // A cut cannot wait, so the generator's own clean-up runs on in the background.
  m.watch(() => void results.return?.().catch(() => undefined));
  return runTask(m, awaited(guarded(() => results.next())), k, ({ done, value }) => {
    const redo = frame(k, () => {
      m.unwatch();
      m.site = site;
      return done ? null : eachAsyncResult(m, outputs, results, k);
    });
    m.setAlternative(height, redo);
    return !done && bindOutputs(m, outputs, value) ? k : null;
  });
}

function deliver(m: Machine, outputs: Term[], result: unknown, k: Continuation): Step {
  if (has<PromiseLike<unknown>>(result, 'then'))
    return runTask(m, awaited(result), k, (settled) => deliver(m, outputs, settled, k));
  if (has<AsyncIterable<unknown>>(result, Symbol.asyncIterator))
    return eachAsyncResult(m, outputs, result[Symbol.asyncIterator](), k);
  if (has<Iterator<unknown>>(result, 'next')) return offer(m, eachResult(m, outputs, result), k);
  return bindOutputs(m, outputs, result) ? k : null;
}

function builtinFor(
  name: string,
  modes: readonly Term[],
  definition: Definition,
  isExact: boolean,
): Builtin {
  const placesOf = (mode: string): number[] => [...modes.keys()].filter((i) => modes[i] === mode);
  const [given, wanted] = [placesOf('+'), placesOf('-')];
  const invoke: Builtin['invoke'] = (m, args, k) => {
    loadArguments(m, args);
    const heap = new Heap(m);
    const exporter = new Exporter(heap, isExact);
    const inputs = new Array<never>(given.length);
    for (let i = 0; i < inputs.length; i++) {
      const input = heap.argument(given[i]!);
      if (isVariableCell(input)) throw instantiationError();
      inputs[i] = exporter.convert(input) as never;
    }
    // The usual output needs no view. A query in the definition changes the registers, but no cell.
    const sole = wanted.length === 1 ? heap.argument(wanted[0]!) : undefined;
    const isUsual = sole !== undefined && isVariableCell(sole);
    const outputs = isUsual ? undefined : wanted.map((place) => heap.termOf(heap.argument(place)));
    const { site } = m;
    let result: unknown;
    try {
      result = inputs.length === 1 ? definition(inputs[0]!) : definition(...inputs);
    } catch (exception) {
      throw ballFor(exception);
    }
    m.site = site;
    m.select();
    if (!isUsual || !isOwnTerm(result))
      return deliver(m, outputs ?? [heap.termOf(sole!)], result, k);
    return heap.unify(sole, heap.cellOf(result)) ? k : null;
  };
  return builtin(name, modes.length, { takesCells: true }, invoke);
}

export function define(
  runtime: Runtime,
  signature: string,
  definition: Definition,
  { exact = false }: Pick<QueryOptions, 'exact'>,
): void {
  const [module, head] = runtime.user.strip(parseTerm(signature, runtime.user).term);
  const modes = head instanceof Compound ? head.args : [];
  const name = head instanceof Compound ? head.functor.name : head;
  if (typeof name !== 'string' || !modes.every((mode) => mode === '+' || mode === '-'))
    throw new TypeError(`A signature looks like name(+, -), not ${signature}`);
  if (typeof definition !== 'function')
    throw new TypeError(`The definition of ${signature} must be a function`);
  const defined = builtinFor(name, modes, definition, exact);
  if (runtime.builtins.has(defined.functor))
    throw new TypeError(`${name}/${modes.length} is built in, and cannot be defined`);
  module.install(defined);
}
