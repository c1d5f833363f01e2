import { fixityOf, OperatorTable, type OperatorType } from '../../syntax/operators.ts';
import type { Quotation } from '../../syntax/parser.ts';
import { syntaxError, typeError } from '../../terms/errors.ts';
import { isCyclic } from '../../terms/walk.ts';
import {
  compound,
  Compound,
  deref,
  FUNCTOR_HASHES,
  QUALIFIED,
  Str,
  type Functor,
  type Matched,
  type Term,
} from '../../terms/types.ts';
import type { Builtin } from '../machine/builtin.ts';
import { parseTerm } from '../../syntax/reader.ts';
import { Clause, splitClause } from './clause.ts';
import { Link } from './link.ts';
import { Predicate } from './predicate.ts';
import type { Runtime } from '../machine/runtime.ts';
import { showStage } from './stage.ts';

export class Module {
  readonly runtime: Runtime;
  readonly name: string;
  /** Where undefined names are looked up next. Call `runtime.relinkAll` after a change. */
  bases: Module[];
  readonly links = new Map<Functor, Link>();
  exports = new Set<Functor>();
  readonly operators: OperatorTable;
  /** The module's own values of flags such as `double_quotes` and `unknown`. */
  readonly flags = new Map<string, Term>();
  /** The file that declares the module. */
  file: string | undefined = undefined;
  /** Whether it was temporary, and another module may have its name by now. */
  isForgotten = false;
  /** Every meta-call needs a link, and this is quicker than the map. */
  private readonly recentLinks = new Array<Link | undefined>(FUNCTOR_HASHES).fill(undefined);

  constructor(runtime: Runtime, name: string, base: Module | undefined) {
    this.runtime = runtime;
    this.name = name;
    this.bases = base === undefined ? [] : [base];
    this.operators = new OperatorTable(base?.operators);
  }

  link(principal: Functor): Link {
    const recent = this.recentLinks[principal.hash];
    return recent?.functor === principal
      ? recent
      : (this.recentLinks[principal.hash] = this.lastingLink(principal));
  }

  private lastingLink(principal: Functor): Link {
    let link = this.links.get(principal);
    if (link === undefined) {
      this.links.set(principal, (link = new Link(this, principal)));
      this.runtime.registerLink(link);
    }
    return link;
  }

  /** The own or imported predicate of that name, defined or not. */
  local(principal: Functor): Predicate | undefined {
    const known = this.links.get(principal)?.local;
    if (known !== undefined || this !== this.runtime.system) return known;
    // Built-ins become predicates when first named, which keeps a new instance cheap.
    const builtin = this.runtime.builtins.get(principal);
    return builtin && this.install(builtin);
  }

  /** The defined predicate that a call from here reaches, without autoloading. */
  lookup(principal: Functor): Predicate | undefined {
    const local = this.local(principal);
    if (local?.isDefined) return local;
    for (const base of this.bases) {
      const inherited = base.lookup(principal);
      if (inherited === undefined) continue;
      const isHidden =
        inherited.module === this.runtime.user && this.links.get(principal)?.isPromised;
      return isHidden ? undefined : inherited;
    }
    return undefined;
  }

  /** The module's own predicate, made (undefined as yet) if need be. It replaces an import. */
  own(principal: Functor): Predicate {
    const local = this.local(principal);
    if (local?.module === this) return local.edit();
    const predicate = new Predicate(this, principal);
    // An undefined predicate does no harm, and two queries must not each make their own.
    if (local === undefined) this.link(principal).local = predicate;
    else this.bindName(principal, predicate);
    return predicate.edit();
  }

  /** Makes a name stand for a predicate, as importing does. */
  bindName(principal: Functor, predicate: Predicate | undefined): void {
    const link = this.link(principal);
    this.runtime.stage?.keep(
      link,
      () => ({ local: link.local }),
      ({ local }) => this.bindName(principal, local),
    );
    const isVisibleChange = link.local !== undefined || predicate?.isDefined === true;
    link.local = predicate;
    if (isVisibleChange) this.runtime.relink(principal);
  }

  /** Call this before its file or exports change, so that a load that fails can undo it. */
  edit(): this {
    this.runtime.stage?.keep(
      this,
      () => ({ file: this.file, exports: [...this.exports] }),
      ({ file, exports }) => Object.assign(this.edit(), { file, exports: new Set(exports) }),
    );
    return this;
  }

  defineOperator(priority: number, type: OperatorType, name: string): void {
    const fixity = fixityOf(type);
    this.keepEntry(fixity, this.operators.own[fixity], name);
    this.operators.define(priority, type, name);
  }

  /** Undefined takes the module's own value away. */
  setFlag(name: string, value: Term | undefined): void {
    this.setEntry('flag', this.flags, name, value);
  }

  private keepEntry<Value>(kind: string, table: Map<string, Value>, name: string): void {
    this.runtime.stage?.keep(
      JSON.stringify([kind, this.name, name]),
      () => ({ value: table.get(name) }),
      ({ value }) => this.setEntry(kind, table, name, value),
    );
  }

  private setEntry<Value>(
    kind: string,
    table: Map<string, Value>,
    name: string,
    value: Value | undefined,
  ): void {
    this.keepEntry(kind, table, name);
    if (value === undefined) table.delete(name);
    else table.set(name, value);
  }

  /** Defines a foreign predicate here. */
  install(builtin: Builtin): Predicate {
    // The host may define one while a load is parked.
    if (this.runtime.running === undefined) showStage(this.runtime, undefined);
    const link = this.link(builtin.functor);
    if (link.local?.module !== this) link.local = new Predicate(this, builtin.functor);
    const predicate = link.local;
    predicate.builtin = builtin;
    predicate.isDefined = true;
    if (builtin.text !== undefined) predicate.defineBy(() => clausesOf(builtin.text!, predicate));
    predicate.reconfigure();
    if (this !== this.runtime.system) this.runtime.relink(builtin.functor);
    return predicate;
  }

  /** A flag as this module sees it: its own value, or the instance's. Only `unknown` is inherited. */
  flag(name: string): Term | undefined {
    const base = name === 'unknown' ? this.bases[0] : undefined;
    return this.flags.get(name) ?? base?.flag(name) ?? this.runtime.flags.get(name);
  }

  /** Has the predicate that a quasi quotation names parse its text. */
  quote({ syntax, text, result }: Quotation, variables: Term): void {
    const goal = compound(
      '$parse_quasi_quotation',
      this.qualify(syntax),
      new Str(text),
      variables,
      result,
    );
    if (!this.runtime.running?.once(goal, this.runtime.system))
      throw syntaxError(compound('invalid_quasi_quotation_syntax', syntax));
  }

  /** Takes off `Module:` qualifiers, and gives the innermost module and the dereferenced rest. */
  strip(qualified: Term): [Module, Term] {
    const term = innermostQualified(deref(qualified));
    const name = isQualified(term) ? deref(term.at(0)) : undefined;
    return typeof name === 'string'
      ? [this.runtime.module(name), deref((term as Compound).at(1))]
      : [this, term];
  }

  /** The term with exactly one qualifier, as a meta-predicate receives it. */
  qualify(source: Term): Term {
    const term = deref(source);
    if (!isQualified(term)) return new Compound(QUALIFIED, this.name, term);
    const innermost = innermostQualified(term) as Compound;
    const inner = deref(innermost.at(1));
    // In `a:M:Goal`, the unbound M is the qualifier that counts.
    return namesModule(innermost) && isQualified(inner) ? inner : innermost;
  }
}

function clausesOf(text: string, predicate: Predicate): Clause[] {
  const { module } = predicate;
  const standard = { operators: new OperatorTable(), flag: () => undefined };
  return text
    .split(/\.\n/)
    .map((clause) => new Clause(predicate, splitClause(parseTerm(clause, standard).term, module)));
}

const QUALIFIERS_BEFORE_CYCLE_CHECK = 1000;

function isQualified(term: Term): term is Matched {
  return term instanceof Compound && term.functor === QUALIFIED;
}

function namesModule(term: Term): term is Matched {
  return isQualified(term) && typeof deref(term.at(0)) === 'string';
}

/** `a:b:Goal` becomes `b:Goal`. A term with one qualifier or none stays as it is. */
function innermostQualified(source: Term): Term {
  let term = source;
  for (let depth = 0; namesModule(term) && namesModule(deref(term.at(1))); depth++) {
    if (depth === QUALIFIERS_BEFORE_CYCLE_CHECK && isCyclic(term))
      throw typeError('acyclic_term', source);
    term = deref(term.at(1));
  }
  return term;
}

export { isModuleSensitive } from './predicate-record.ts';
