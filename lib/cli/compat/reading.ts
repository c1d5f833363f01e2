/** Reads a program and what it loads. Of its directives, only operators and imports take effect. */
import { sources } from '#library';
import type { Machine } from '../../engine/machine/machine.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { metaArguments } from '../../loader/functional.ts';
import { translateRule } from '../../loader/grammar.ts';
import { indexedFiles } from '../../loader/library-index.ts';
import { formalText } from '../../loader/messages/errors.ts';
import { show } from '../../loader/messages/wording.ts';
import { moduleNamedAfter } from '../../loader/module-header.ts';
import { findFiles, isAliased, SOURCE_SEARCH } from '../../loader/search.ts';
import { isSystemFile } from '../../loader/sources.ts';
import { openSource, startsAsScript } from '../../loader/terms.ts';
import { VENDORING } from '../../loader/unavailable.ts';
import { TextInput } from '../../streams/input.ts';
import { closeStream } from '../../streams/open.ts';
import { parseTerm, readTerm } from '../../syntax/reader.ts';
import { indicator, Thrown } from '../../terms/errors.ts';
import { list, listItems } from '../../terms/lists.ts';
import {
  arg,
  compound,
  Cons,
  functor,
  hasFunctor,
  NIL,
  Var,
  type Compound,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { isGround } from '../../terms/walk.ts';
import { Conditions } from './conditions.ts';
import { defineHead, functorIn, itemsIn, noteDefinitions } from './declarations.ts';
import { EMULATED_DIALECTS, relinked } from './dialects.ts';
import { onMissingLibrary } from './differences.ts';
import { GoalWalk, type Goal } from './goals.ts';
import { PathGoal, SEARCH_HOOKS } from './paths.ts';
import type { Body, Finding, Passage, Program, Scope } from './program.ts';
import * as swi from './swi.ts';
import type { Vendor } from './vendoring.ts';

const IMPORTING = ['use_module', 'reexport', 'autoload'];
const LOADING = [...IMPORTING, 'consult', 'ensure_loaded', 'load_files', 'include'];
const SYNTAX_FLAGS: Term[] =
  'var_prefix character_escapes back_quotes double_quotes rational_syntax multiline_quoted allow_dot_in_atom allow_variable_name_as_functor'.split(
    ' ',
  );

/** A request to load one file. */
interface Request {
  readonly passage: Passage;
  readonly how: string;
  readonly file: Term;
  readonly imports: Term | undefined;
  readonly isDirective: boolean;
  /** Whether the file is loaded whenever the program is. */
  readonly isSure: boolean;
  /** Whether it goes into the module that loads it, whichever one it declares. */
  readonly isForced?: boolean;
}

export class Reader {
  /** The files read so far, each with its module if it declares one. */
  readonly files = new Map<string, Scope | undefined>();
  private readonly m: Machine;
  private readonly program: Program;
  /** The files named by the user, in which one that cannot be found otherwise is sought. */
  private readonly given: readonly string[];
  private readonly vendor: Vendor | undefined;
  private readonly postponed: Request[] = [];
  private hasHiddenPaths = false;
  private readonly visits = new Set<string>();
  /** The dialect that a file is written for, which also holds in the files that it loads. */
  private readonly dialects = new Map<string, string>();

  constructor(m: Machine, program: Program, given: readonly string[], vendor?: Vendor) {
    this.vendor = vendor;
    this.m = m;
    this.program = program;
    this.given = given;
  }

  *read(file: string, into: Scope, isSure: boolean, isForced = false): Task<void> {
    const visit = `${into.module.name}:${file}`;
    if (this.files.get(file) !== undefined || this.visits.has(visit)) return;
    this.visits.add(visit);
    this.files.set(file, undefined);
    const stream = openSource(this.m, file);
    const written = startsAsScript(stream) ? stream.readAll().replace(/^.*/, '') : stream.readAll();
    const content = this.vendor === undefined ? written : relinked(file, written);
    closeStream(this.m, stream);
    const [input, lines, conditions] = [
      new TextInput(content),
      content.split('\n'),
      new Conditions(),
    ];
    for (let scope = into, isOver = false; !isOver;) {
      const { module } = scope;
      const syntax = { operators: module.operators, flag: module.flag.bind(module), quote() {} };
      let { line } = input;
      try {
        const { term, line: start } = readTerm(input, syntax);
        line = start;
        const passage = {
          file,
          line,
          text: lines.slice(line - 1, input.line),
          scope,
          isSure: isSure && conditions.isSure,
        };
        const directive =
          hasFunctor(term, ':-', 1) || hasFunctor(term, '?-', 1) ? arg(term, 0) : undefined;
        isOver = term === 'end_of_file';
        if (directive !== undefined && (yield* conditions.follow(directive, module))) continue;
        if (isOver || conditions.isSkipping) continue;
        if (hasFunctor(directive, 'module', 2) || hasFunctor(directive, 'module', 3))
          scope = isForced ? scope : yield* this.declareModule(passage, directive);
        else if (directive === undefined) yield* this.takeClause(passage, term);
        else if (!(yield* this.followPaths(passage, directive)))
          yield* this.takeBody(passage, directive);
      } catch (exception) {
        if (!(exception instanceof Thrown) || !hasFunctor(exception.ball, 'error', 2))
          throw exception;
        if (!conditions.isSkipping)
          this.complain(file, line, exception.ball, isSure && conditions.isSure);
      }
    }
  }

  private complain(file: string, start: number, error: Compound, isSure: boolean): void {
    const context = arg(error, 1);
    const line = hasFunctor(context, 'stream', 4) ? (arg(context, 1) as number) : start;
    const advice = formalText(this.m, arg(error, 0));
    this.program.findings.push({
      file,
      line,
      kind: 'syntax',
      status: 'unreadable',
      name: 'clause',
      advice,
      certain: isSure && !this.program.hasHiddenSyntax,
    });
  }

  private *declareModule(passage: Passage, declaration: Compound): Task<Scope> {
    const given = arg(declaration, 0);
    const name = given instanceof Var ? moduleNamedAfter(passage.file) : show(this.m, given, false);
    const isTaken = [...this.files.values()].includes(this.program.scope(name));
    const scope = isTaken ? this.program.declare(name) : this.program.scope(name);
    this.files.set(passage.file, scope);
    this.program.headers.push({ ...passage, scope });
    for (const item of listItems(arg(declaration, 1)) ?? []) {
      const principal = functorIn(item);
      if (principal !== undefined) scope.exports.add(principal);
      else if (hasFunctor(item, 'op', 3)) scope.passedOn.push(item);
    }
    for (const operator of scope.passedOn) yield* solve(operator, scope.module);
    return scope;
  }

  private *takeClause(passage: Passage, source: Term): Task<void> {
    const { program } = this;
    if (hasFunctor(source, ':', 2) && typeof arg(source, 0) === 'string') {
      const scope = program.scope(arg(source, 0) as string);
      return yield* this.takeClause({ ...passage, scope }, arg(source, 1));
    }
    const clause = hasFunctor(source, '-->', 2) ? translateRule(source) : source;
    const isRule = hasFunctor(clause, ':-', 2) || hasFunctor(clause, '=>', 2);
    const head = isRule ? arg(clause, 0) : clause;
    const defined = defineHead(program, passage.scope, head);
    if (defined === undefined) return;
    const guard = hasFunctor(head, ',', 2) ? arg(head, 1) : 'true';
    const body = isRule ? compound(',', guard, arg(clause, 1)) : 'true';
    yield* this.takeBody(passage, body, defined, head);
    if (!SEARCH_HOOKS.includes(defined[1])) return;
    const condition = new PathGoal(program).of(body, passage);
    const plain = hasFunctor(head, ':', 2) ? arg(head, 1) : head;
    if (condition === undefined) this.hasHiddenPaths = true;
    else yield* solve(compound('assertz', compound(':-', plain, condition)), program.user.module);
  }

  /** Runs a directive that does nothing but add to the search paths. */
  private *followPaths(passage: Passage, directive: Term): Task<boolean> {
    const paths = new PathGoal(this.program);
    const goal = paths.of(directive, passage);
    if (goal === undefined || !paths.addsPath) return false;
    const quietly = compound('catch', compound('\\+', compound('\\+', goal)), new Var(), 'fail');
    return yield* solve(quietly, this.program.user.module);
  }

  private *takeBody(
    passage: Passage,
    source: Term,
    head?: Body['head'],
    written?: Term,
  ): Task<void> {
    const { program } = this;
    const isDirective = head === undefined;
    const body = {
      passage,
      head,
      written,
      goal: source instanceof Cons ? compound('consult', source) : source,
    };
    program.bodies.push(body);
    if (head !== undefined) {
      const [{ clauses }, principal] = head;
      if (!clauses.has(principal)) clauses.set(principal, []);
      clauses.get(principal)!.push(body);
    }
    const walk = new GoalWalk(body.goal);
    for (let goal = walk.next(); goal !== undefined; goal = walk.next()) {
      const scope = goal.qualifier === undefined ? passage.scope : program.scope(goal.qualifier);
      const { principal, args } = goal;
      walk.descend(goal, metaArguments(program.runtime.system.lookup(principal)));
      noteDefinitions(program, scope, goal);
      yield* this.followSetting(scope, goal, isDirective);
      if (isDirective && principal === functor('expects_dialect', 1))
        yield* this.followDialect({ ...passage, scope }, args[0]!, passage.isSure && goal.isSure);
      if (!LOADING.includes(principal.name) || args.length === 0 || args.length > 2) continue;
      const how = principal.name;
      const imports = IMPORTING.includes(how) ? args[1] : undefined;
      const mayBeAbsent = how === 'autoload' || show(this.m, args[1] ?? '').includes('if(exists)');
      const isSure = isDirective && passage.isSure && goal.isSure && !mayBeAbsent;
      const options = how === 'load_files' ? (listItems(args[1] ?? NIL) ?? []) : [];
      const isForced = options.some((option) => hasFunctor(option, 'module', 1));
      for (const [into, file] of itemsIn(program, scope, args[0]!)) {
        const request = {
          passage: { ...passage, scope: into },
          how,
          file,
          imports,
          isDirective,
          isSure,
          isForced,
        };
        if (!isGround(file)) this.noteUnseen(into, 'files whose names are made at run time');
        else if (!isDirective) this.postponed.push(request);
        else if (file !== 'user') yield* this.load(request);
      }
    }
  }

  /** Reads the files that clauses load. That happens after the program itself has loaded, if at all. */
  *finish(): Task<void> {
    for (const request of this.postponed) yield* this.load(request);
    this.postponed.length = 0;
  }

  private noteUnseen(scope: Scope, what: string): void {
    scope.blindSpots.add(what);
    this.program.hasHiddenSyntax = true;
  }

  /** Obeys a directive that changes the syntax or the search paths, and notes one that it cannot obey. */
  private *followSetting(scope: Scope, goal: Goal, isDirective: boolean): Task<void> {
    const { principal, args } = goal;
    const { program } = this;
    const flag = principal === functor('set_prolog_flag', 2) ? args[0] : undefined;
    const isObeyed = isDirective && args.every(isGround);
    if (principal === functor('op', 3) || SYNTAX_FLAGS.includes(flag!)) {
      if (isObeyed) yield* solve(compound(principal.name, ...args), scope.module);
      else program.hasHiddenSyntax = true;
    } else if (flag === 'unknown') scope.blindSpots.add('the flag unknown');
    else if (principal === functor('expects_dialect', 1)) this.noteUnseen(scope, 'the dialect');
    else if (/^(pack_attach|attach_packs)$/.test(principal.name)) this.hasHiddenPaths = true;
    else if (principal.name.startsWith('assert') && args.length > 0) {
      const [, clause] = itemsIn(program, scope, args[0]!)[0] ?? [];
      this.hasHiddenPaths ||= SEARCH_HOOKS.some(({ name, arity }) =>
        hasFunctor(clause, name, arity),
      );
    }
  }

  /** Reads the library that emulates a dialect, as expects_dialect/1 would load it. */
  private *followDialect(passage: Passage, dialect: Term, isSure: boolean): Task<void> {
    this.dialects.delete(passage.file);
    if (typeof dialect !== 'string' || !EMULATED_DIALECTS.includes(dialect)) return;
    const file = compound('library', compound('/', 'dialect', dialect));
    const how = 'use_module';
    yield* this.load({ passage, how, file, imports: undefined, isDirective: true, isSure });
    this.dialects.set(passage.file, dialect);
  }

  /** A dialect's own version of a library comes before the usual one. */
  private *inDialect({ passage, file }: Request): Task<Term> {
    const dialect = this.dialects.get(passage.file);
    if (dialect === undefined || !hasFunctor(file, 'library', 1)) return file;
    const own = compound('library', `dialect/${dialect}/${show(this.m, arg(file, 0), false)}`);
    return (yield* findFiles(this.m, own, SOURCE_SEARCH)).length > 0 ? own : file;
  }

  /** Reads the file from which an index makes the predicate autoload. */
  *autoload(passage: Passage, principal: Functor): Task<void> {
    const file = (yield* indexedFiles(this.m)).get(principal);
    if (file === undefined || this.vendor?.take(file, undefined) === false) return;
    this.program.dependencies.add(file);
    const imports = list([indicator(principal)]);
    yield* this.load({
      passage,
      how: 'autoload',
      file,
      imports,
      isDirective: false,
      isSure: false,
    });
  }

  private *load(request: Request): Task<void> {
    const { passage, how, imports } = request;
    const file = yield* this.inDialect(request);
    const { scope } = passage;
    const search = { ...SOURCE_SEARCH, relativeTo: passage.file };
    const name = show(this.m, hasFunctor(file, 'library', 1) ? arg(file, 0) : file, false);
    const library = hasFunctor(file, 'library', 1) ? name.replace(/\.pl$/, '') : undefined;
    const isKnown =
      library !== undefined && (swi.hasLibrary(library) || sources.has(`library/${library}.pl`));
    const tail = `/${name.replace(/^\w+\((.*)\)$/, '$1').replace(/\.pl$/, '')}.pl`;
    const path =
      (yield* findFiles(this.m, file, search))[0] ??
      (yield* findFiles(this.m, file, SOURCE_SEARCH))[0] ??
      (isKnown || typeof file === 'string'
        ? undefined
        : this.given.find((each) => each.endsWith(tail)));
    if (library !== undefined) scope.libraries.add(library);
    if (path === undefined || this.vendor?.take(path, library) === false)
      return yield* this.noteAbsent(request, library);
    if (isSystemFile(path)) {
      const goal = compound('use_module', file, ...(imports === undefined ? [] : [imports]));
      if (how === 'reexport') scope.passedOn.push(goal);
      // What the library lacks of an import list is reported where it is called.
      const quietly = compound('catch', goal, compound('error', new Var(), new Var()), 'true');
      yield* solve(quietly, scope.module);
      return;
    }
    const { dependencies, outermost } = this.program;
    if (!this.given.includes(path) && (library !== undefined || dependencies.has(passage.file)))
      dependencies.add(path);
    if (request.isDirective) outermost.delete(path);
    const dialect = this.dialects.get(passage.file);
    if (dialect !== undefined && library === undefined) this.dialects.set(path, dialect);
    yield* this.read(path, scope, request.isSure, request.isForced);
    const from = this.files.get(path);
    if (from !== undefined && from !== scope) yield* this.importFrom(from, request);
  }

  private *importFrom(from: Scope, { passage: { scope }, how, imports }: Request): Task<void> {
    const isExcept = hasFunctor(imports, 'except', 1);
    const items = listItems(isExcept ? arg(imports, 0) : (imports ?? 'all'));
    const names = new Map(
      items === undefined || isExcept ? [...from.exports].map((each) => [each, each]) : [],
    );
    for (const item of items ?? []) {
      const isRenamed = hasFunctor(item, 'as', 2);
      const principal = functorIn(isRenamed ? arg(item, 0) : item);
      if (principal === undefined) continue;
      if (isExcept) names.delete(principal);
      if (isRenamed)
        names.set(functor(show(this.m, arg(item, 1), false), principal.arity), principal);
      else if (!isExcept) names.set(principal, principal);
    }
    for (const [local, principal] of names) {
      scope.imports.set(local, from.imports.get(principal) ?? [from, principal]);
      if (how === 'reexport') scope.exports.add(local);
    }
    for (const goal of from.passedOn) yield* solve(goal, scope.module);
    if (how === 'reexport') scope.passedOn.push(...from.passedOn);
  }

  private *noteAbsent(request: Request, library: string | undefined): Task<void> {
    const { passage, file, isDirective, isSure } = request;
    const { scope } = passage;
    const name = show(this.m, file);
    const word = /(\w+)\W*$/.exec(name)?.[1] ?? name;
    const report = (finding: Pick<Finding, 'kind' | 'status' | 'advice'>, certain: boolean): void =>
      this.program.report(passage, word, { ...finding, name, certain });
    const note = library === undefined ? undefined : onMissingLibrary(library);
    const isSwis = library !== undefined && swi.hasLibrary(library);
    if (isSwis) {
      const operators = parseTerm(swi.operatorsOf(library), this.m.runtime.system).term;
      for (const operator of listItems(operators)!) yield* solve(operator, scope.module);
      scope.blindSpots.add(name);
    } else this.noteUnseen(scope, name);
    const isFindable = this.mayBeFound(file);
    if (note !== undefined || isSwis) {
      const advice = note ?? `if it is plain Prolog, ${VENDORING}`;
      report({ kind: 'library', status: 'missing', advice }, isSure);
    } else if (library !== undefined) {
      const advice = 'SWI-Prolog does not ship it either; install its pack, or pass -p library=DIR';
      report({ kind: 'library', status: 'undefined', advice }, isSure && !isFindable);
    } else if (isDirective) {
      const advice = 'no such file; if the program works out its place, name that folder too';
      report({ kind: 'file', status: 'undefined', advice }, isSure && !isFindable);
    }
  }

  /** Whether the program may tell at run time where a file is that the search did not find. */
  private mayBeFound(file: Term): boolean {
    return isAliased(file) ? this.hasHiddenPaths : /[$~*]/.test(show(this.m, file, false));
  }
}
