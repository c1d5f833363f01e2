/** The Hornbeam instance that belongs to a Tau session, and the calls into it. */
import { createRuntime } from '../api/create-runtime.ts';
import { platformWith } from '../api/surroundings.ts';
import type { Permissions } from '../api/types.ts';
import { Query } from '../engine/machine/query.ts';
import type { Caller, Runtime } from '../engine/machine/runtime.ts';
import {
  argsOf,
  compound,
  deref,
  functorOf,
  isCompound,
  list,
  listItems,
  Var,
  type OutputStream,
  type Term,
} from '../foreign.ts';
import type { Module } from '../engine/database/modules.ts';
import { offer } from '../engine/machine/builtin.ts';
import { callUnknown } from '../loader/autoload.ts';
import { solveInTau } from './callbacks.ts';
import { Crossing, type Shores } from './crossing.ts';
import { deviceFor, SharedStreams } from './streams.ts';
import type { Tau, TauSession, TauState, TauTerm, TauThread } from './types.ts';

/** Wraps a goal or closure that Tau is to run. */
const IN_TAU = '$in_tau';

/** The solutions of a call, as equations for Tau. */
interface Equations {
  next(): TauTerm | undefined;
  mayHaveMore(): boolean;
}

export class Bridge implements Shores {
  readonly pl: Tau;
  readonly session: TauSession;
  readonly runtime: Runtime;
  readonly streams: SharedStreams;
  /** Tau does not tell of a cut, so a call that is cut away is left to the garbage collector. */
  private readonly unfinished = new WeakMap<TauState, Equations>();

  constructor(pl: Tau, session: TauSession, permissions: Permissions) {
    this.pl = pl;
    this.session = session;
    const platform = platformWith(undefined);
    const devices = {
      stdin: platform.stdin,
      stdout: deviceFor(session, () => session.standard_output),
      stderr: deviceFor(session, () => session.standard_error),
    };
    this.runtime = createRuntime(platform, permissions, undefined, devices, this.callBack);
    this.streams = new SharedStreams(pl, session, this.runtime);
  }

  /** Imports a library into `user`, and gives its module and the operators that it exports. */
  load(path: string): { module: Module; operators: Term[] } {
    const [file, name, operators] = [new Var(), new Var(), new Var()];
    const library = compound('library', path);
    const options = list([compound('file_type', 'prolog'), compound('access', 'read')]);
    this.once(compound('use_module', library));
    this.once(compound('absolute_file_name', library, file, options));
    this.once(compound('source_file_property', file, compound('module', name)));
    this.once(compound('module_property', name, compound('exported_operators', operators)));
    return {
      module: this.runtime.module(deref(name) as string),
      operators: listItems(operators) ?? [],
    };
  }

  once(goal: Term): boolean {
    const query = new Query(this.runtime, goal);
    try {
      return query.next();
    } finally {
      query.close();
      this.runtime.streams.flushStandard();
    }
  }

  /** Gives Tau the next solution. While there may be more, the same point is left to be tried again. */
  step(thread: TauThread, point: TauState, goal: TauTerm): void {
    const equations = this.unfinished.get(point) ?? this.start(goal);
    this.unfinished.delete(point);
    const equation = equations.next();
    if (equation === undefined) return;
    if (equations.mayHaveMore()) {
      this.unfinished.set(point, equations);
      thread.prepend([point]);
    }
    thread.prepend([
      new this.pl.type.State(point.goal!.replace(equation), point.substitution, point),
    ]);
  }

  /** A goal as the program means it: prefixes expanded, and the goals inside it left to Tau. */
  prepare(source: Term, context: Module): Term {
    const expanded = new Var();
    const goal = this.withTauGoals(source, context);
    return this.once(compound('expand_goal', goal, expanded)) ? expanded : goal;
  }

  private start(source: TauTerm): Equations {
    const { pl, runtime, session } = this;
    const name = source.context_module ?? 'user';
    const context =
      session.modules[name]?.is_library === false ? runtime.module(name) : runtime.user;
    const crossing = new Crossing(this);
    const goal = this.prepare(crossing.fromTau(source), context);
    const unknowns = list([...crossing.variables.values()]);
    const tauUnknowns = [...crossing.variables.keys()].reduceRight(
      (tail, id) => new pl.type.Term('.', [new pl.type.Var(id), tail]),
      new pl.type.Term('[]'),
    );
    const equate = (values: Term): TauTerm =>
      new pl.type.Term('=', [tauUnknowns, crossing.toTau(values)]);
    const outer = runtime.running;
    if (outer !== undefined) {
      // Inside a call-back the goal must see the caller's transaction, so it runs on that machine, to its end.
      const bag = new Var();
      outer.once(compound('findall', unknowns, goal, bag), context);
      const left = listItems(bag)!.reverse();
      return {
        next: () => (left.length > 0 ? equate(left.pop()!) : undefined),
        mayHaveMore: () => left.length > 0,
      };
    }
    const query = new Query(runtime, goal, context);
    query.machine.output = this.streams.fromTau(session.current_output) as OutputStream;
    return {
      next: () => (query.next() ? equate(unknowns) : undefined),
      mayHaveMore() {
        if (!query.hasChoices) query.close();
        return query.hasChoices;
      },
    };
  }

  private withTauGoals(goal: Term, context: Module): Term {
    if (!isCompound(goal)) return goal;
    const { meta = [] } = context.lookup(functorOf(goal)) ?? {};
    const args = argsOf(goal).map((arg, i) =>
      typeof meta[i] === 'number' ? compound(IN_TAU, context.name, arg) : arg,
    );
    return compound(functorOf(goal).name, ...args);
  }

  /** A predicate that Hornbeam lacks, such as stream_read/2, may be the Tau program's. */
  private readonly callBack: Caller = (m, link, args, k) => {
    const { module, functor } = link;
    const inTau = (name: Term, goal: Term): ReturnType<Caller> =>
      offer(m, solveInTau(this, m, compound(':', name, goal)), k);
    if (functor.name === IN_TAU) return inTau(args[0]!, compound('call', ...args.slice(1)));
    const isTheirs =
      module.file === undefined &&
      module !== this.runtime.system &&
      [module.name, 'user'].some((name) => {
        const tauModule = this.session.modules[name];
        return (
          tauModule?.is_library === false && `${functor.name}/${functor.arity}` in tauModule.rules
        );
      });
    if (!isTheirs) return callUnknown(m, link, args, k);
    return inTau(module.name, args.length === 0 ? functor.name : compound(functor.name, ...args));
  };
}
