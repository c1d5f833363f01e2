/** Terms from Tau to Hornbeam and back. Work lists stand in for recursion. */
import {
  argsOf,
  Blob,
  compound,
  Cons,
  deref,
  Float,
  functorOf,
  integer,
  isCompound,
  isDict,
  NIL,
  Rational,
  representationError,
  Str,
  Stream,
  Var,
  type Compound,
  type Term,
  type Thrown,
} from '../foreign.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { TauHandle } from './handles.ts';
import type { SharedStreams } from './streams.ts';
import type { Tau, TauSession, TauValue, TauVar } from './types.ts';

export interface Shores {
  readonly pl: Tau;
  readonly session: TauSession;
  readonly runtime: Runtime;
  readonly streams: SharedStreams;
}

const handles = new WeakMap<Blob, TauHandle>();

/** The conversions for one call, which share its variables. */
export class Crossing {
  /** By the name that Tau knows them under. */
  readonly variables = new Map<string, Var>();
  private readonly tauVariables = new Map<Var, TauVar>();
  private readonly shores: Shores;

  constructor(shores: Shores) {
    this.shores = shores;
  }

  fromTau(value: TauValue): Term {
    const { Term: TauTerm } = this.shores.pl.type;
    const unfinished: [Var, TauValue][] = [];
    const later = (inner: TauValue): Term => {
      if (!(inner instanceof TauTerm) || inner.args.length === 0) return this.leafFromTau(inner);
      const hole = new Var();
      unfinished.push([hole, inner]);
      return hole;
    };
    const root = later(value);
    for (let next; (next = unfinished.pop()) !== undefined;) {
      const { id, args, indicator } = next[1] as InstanceType<typeof TauTerm>;
      next[0].ref = compound(indicator === './2' ? '[|]' : id, ...args.map(later));
    }
    return deref(root);
  }

  /** Tau's terms are built from their arguments, so this works from the leaves up. */
  toTau(source: Term): TauValue {
    const open: { term: Compound | Cons; args: TauValue[] }[] = [];
    const path = new Set<Term>();
    for (let term = deref(source); ;) {
      if (isCompound(term) && argsOf(term).length > 0) {
        if (isDict(term)) throw unrepresentable('dict');
        if (path.has(term)) throw unrepresentable('cyclic_term');
        path.add(term);
        open.push({ term, args: [] });
        term = deref(argsOf(term)[0]!);
        continue;
      }
      for (let value = this.leafToTau(term); ;) {
        const parent = open.at(-1);
        if (parent === undefined) return value;
        const next = argsOf(parent.term)[parent.args.push(value)];
        if (next !== undefined) {
          term = deref(next);
          break;
        }
        path.delete(open.pop()!.term);
        const name = parent.term instanceof Cons ? '.' : functorOf(parent.term).name;
        value = new this.shores.pl.type.Term(name, parent.args);
      }
    }
  }

  private leafFromTau(value: TauValue): Term {
    const { pl, streams } = this.shores;
    if (value instanceof pl.type.Term) {
      streams.shareAlias(value.id);
      return value.id === '[]' ? NIL : value.id;
    }
    if (value instanceof pl.type.Num)
      return value.is_float ? new Float(value.value) : integer(BigInt(value.value));
    if (value instanceof pl.type.Stream) return streams.fromTau(value);
    if (value instanceof TauHandle) return value.blob;
    if (!(value instanceof pl.type.Var))
      throw representationError('javascript_object', 'it cannot be passed to a Hornbeam library');
    if (value.id === '_') return new Var();
    let variable = this.variables.get(value.id);
    if (variable === undefined) this.pair((variable = new Var()), value);
    return variable;
  }

  private leafToTau(term: Term): TauValue {
    const { pl, session, runtime, streams } = this.shores;
    if (typeof term === 'string') return new pl.type.Term(term);
    if (typeof term === 'number') return new pl.type.Num(term, false);
    if (typeof term === 'bigint') throw unrepresentable('big_integer');
    if (term instanceof Rational) throw unrepresentable('rational');
    if (term instanceof Float) return new pl.type.Num(term.value, true);
    if (term instanceof Str) return new pl.type.Term(term.text);
    if (term === NIL) return new pl.type.Term('[]');
    if (term instanceof Stream) return streams.toTau(term);
    if (term instanceof Blob) {
      if (!handles.has(term)) handles.set(term, new TauHandle(pl, term, runtime.user));
      return handles.get(term)!;
    }
    if (!(term instanceof Var)) return new pl.type.Term(functorOf(term).name);
    if (!this.tauVariables.has(term)) this.pair(term, session.next_free_variable());
    return this.tauVariables.get(term)!;
  }

  private pair(variable: Var, tauVariable: TauVar): void {
    this.variables.set(tauVariable.id, variable);
    this.tauVariables.set(variable, tauVariable);
  }
}

function unrepresentable(kind: string): Thrown {
  return representationError(kind, 'Tau Prolog has no such terms');
}
