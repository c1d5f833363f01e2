/** Reads a program and what it loads. Of its directives, only operators and imports take effect. */
import { sources } from '#library';
import type { Machine } from '../../engine/machine/machine.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { metaArguments } from '../../loader/functional.ts';
import { translateRule } from '../../loader/grammar.ts';
import { formalText } from '../../loader/messages/errors.ts';
import { show } from '../../loader/messages/wording.ts';
import { findFiles, SOURCE_SEARCH } from '../../loader/search.ts';
import { isSystemFile } from '../../loader/sources.ts';
import { openSource } from '../../loader/terms.ts';
import { TextInput } from '../../streams/input.ts';
import { closeStream } from '../../streams/open.ts';
import { parseTerm, readTerm } from '../../syntax/reader.ts';
import { Thrown } from '../../terms/errors.ts';
import { listItems } from '../../terms/lists.ts';
import {
  arg,
  compound,
  Cons,
  functor,
  hasFunctor,
  Var,
  type Compound,
  type Term,
} from '../../terms/types.ts';
import { isGround } from '../../terms/walk.ts';
import { Conditions } from './conditions.ts';
import { defineHead, functorIn, itemsIn, noteDefinitions } from './declarations.ts';
import { onMissingLibrary } from './differences.ts';
import { GoalWalk, type Goal } from './goals.ts';
import type { Passage, Program, Scope } from './program.ts';
import * as swi from './swi.ts';

const IMPORTING = ['use_module', 'reexport', 'autoload'];
const LOADING = [...IMPORTING, 'consult', 'ensure_loaded', 'load_files', 'include'];
const SYNTAX_FLAGS: Term[] = ['var_prefix', 'character_escapes', 'back_quotes'];

/** A request to load one file. */
interface Request {
  readonly passage: Passage;
  readonly how: string;
  readonly file: Term;
  readonly imports: Term | undefined;
  readonly isDirective: boolean;
}

export class Reader {
  /** The files read so far, each with its module if it declares one. */
  readonly files = new Map<string, Scope | undefined>();
  private readonly m: Machine;
  private readonly program: Program;
  /** The files named by the user, in which one that cannot be found otherwise is sought. */
  private readonly given: readonly string[];
  private readonly visits = new Set<string>();

  constructor(m: Machine, program: Program, given: readonly string[]) {
    this.m = m;
    this.program = program;
    this.given = given;
  }

  *read(file: string, into: Scope): Task<void> {
    const visit = `${into.module.name}:${file}`;
    if (this.files.get(file) !== undefined || this.visits.has(visit)) return;
    this.visits.add(visit);
    this.files.set(file, undefined);
    const stream = openSource(this.m, file);
    const content = stream.readAll().replace(/^#!.*/, '');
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
        const passage = { file, line, text: lines.slice(line - 1, input.line), scope };
        const directive =
          hasFunctor(term, ':-', 1) || hasFunctor(term, '?-', 1) ? arg(term, 0) : undefined;
        isOver = term === 'end_of_file';
        if (directive !== undefined && (yield* conditions.follow(directive, module))) continue;
        if (isOver || conditions.isSkipping) continue;
        if (hasFunctor(directive, 'module', 2) || hasFunctor(directive, 'module', 3))
          scope = yield* this.declareModule(file, directive);
        else if (directive === undefined) yield* this.takeClause(passage, term);
        else yield* this.takeBody(passage, directive, true);
      } catch (exception) {
        if (!(exception instanceof Thrown) || !hasFunctor(exception.ball, 'error', 2))
          throw exception;
        if (!conditions.isSkipping) this.complain(file, line, exception.ball);
      }
    }
  }

  private complain(file: string, start: number, error: Compound): void {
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
    });
  }

  private *declareModule(file: string, declaration: Compound): Task<Scope> {
    const name = show(this.m, arg(declaration, 0), false);
    const isTaken = [...this.files.values()].includes(this.program.scope(name));
    const scope = isTaken ? this.program.declare(name) : this.program.scope(name);
    this.files.set(file, scope);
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
    defineHead(program, passage.scope, head);
    if (hasFunctor(head, ',', 2)) yield* this.takeBody(passage, arg(head, 1), false);
    if (isRule) yield* this.takeBody(passage, arg(clause, 1), false);
    else if (hasFunctor(clause, 'file_search_path', 2) && isGround(clause))
      yield* solve(compound('assertz', clause), program.user.module);
  }

  private *takeBody(passage: Passage, source: Term, isDirective: boolean): Task<void> {
    const { program } = this;
    const body = source instanceof Cons ? compound('consult', source) : source;
    program.bodies.push([passage, body]);
    const walk = new GoalWalk(body);
    for (let goal = walk.next(); goal !== undefined; goal = walk.next()) {
      const scope = goal.qualifier === undefined ? passage.scope : program.scope(goal.qualifier);
      const { principal, args } = goal;
      walk.descend(goal, metaArguments(program.runtime.system.lookup(principal)));
      noteDefinitions(program, scope, goal);
      if (isDirective) yield* this.changeSyntax(scope, goal);
      if (!LOADING.includes(principal.name) || args.length === 0 || args.length > 2) continue;
      const imports = IMPORTING.includes(principal.name) ? args[1] : undefined;
      for (const [into, file] of itemsIn(program, scope, args[0]!))
        if (isGround(file) && file !== 'user')
          yield* this.load({
            passage: { ...passage, scope: into },
            how: principal.name,
            file,
            imports,
            isDirective,
          });
    }
  }

  private *changeSyntax({ module }: Scope, { principal, args }: Goal): Task<void> {
    const changes =
      principal === functor('op', 3) ||
      (principal === functor('set_prolog_flag', 2) && SYNTAX_FLAGS.includes(args[0]!));
    if (changes && args.every(isGround)) yield* solve(compound(principal.name, ...args), module);
  }

  private *load(request: Request): Task<void> {
    const { passage, how, file, imports } = request;
    const { scope } = passage;
    const search = { ...SOURCE_SEARCH, relativeTo: passage.file };
    const name = show(this.m, hasFunctor(file, 'library', 1) ? arg(file, 0) : file, false);
    const library = hasFunctor(file, 'library', 1) ? name.replace(/\.pl$/, '') : undefined;
    const isKnown =
      library !== undefined && (swi.hasLibrary(library) || sources.has(`library/${library}.pl`));
    const tail = `/${name.replace(/^\w+\((.*)\)$/, '$1').replace(/\.pl$/, '')}.pl`;
    const path =
      (yield* findFiles(this.m, file, search))[0] ??
      (isKnown || typeof file === 'string'
        ? undefined
        : this.given.find((each) => each.endsWith(tail)));
    if (library !== undefined) scope.libraries.add(library);
    if (path === undefined) return yield* this.noteAbsent(request, library);
    if (isSystemFile(path)) {
      const goal = compound('use_module', file, ...(imports === undefined ? [] : [imports]));
      if (how === 'reexport') scope.passedOn.push(goal);
      // What the library lacks of an import list is reported where it is called.
      const quietly = compound('catch', goal, compound('error', new Var(), new Var()), 'true');
      yield* solve(quietly, scope.module);
      return;
    }
    yield* this.read(path, scope);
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
    const { passage, file, isDirective } = request;
    const { scope } = passage;
    const name = show(this.m, file);
    const word = /(\w+)\W*$/.exec(name)?.[1] ?? name;
    const note = library === undefined ? undefined : onMissingLibrary(library);
    if (library !== undefined && swi.hasLibrary(library)) {
      const operators = parseTerm(swi.operatorsOf(library), this.m.runtime.system).term;
      for (const operator of listItems(operators)!) yield* solve(operator, scope.module);
    } else scope.blindSpots.add(name);
    if (library !== undefined && (note !== undefined || swi.hasLibrary(library))) {
      const advice =
        note ?? 'there is no replacement; if it is plain Prolog, add a copy with -p library=DIR';
      this.program.report(passage, word, { kind: 'library', status: 'missing', name, advice });
    } else if (library !== undefined) {
      const advice = 'SWI-Prolog does not ship it either; if it is a pack, name its folder too';
      this.program.report(passage, word, { kind: 'library', status: 'undefined', name, advice });
    } else if (isDirective) {
      const advice = 'no such file; if the program works out its place, name that folder too';
      this.program.report(passage, word, { kind: 'file', status: 'undefined', name, advice });
    }
  }
}
