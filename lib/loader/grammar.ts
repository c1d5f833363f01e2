/** Grammar rules as clauses. */
import { goalArgs, goalFunctor } from '../engine/database/clause.ts';
import { expected, mustBeCallable } from '../terms/checks.ts';
import { permissionError, typeError } from '../terms/errors.ts';
import { list, listItems, skipList } from '../terms/lists.ts';
import { codeList } from '../terms/text.ts';
import {
  arg,
  compound,
  Compound,
  Cons,
  deref,
  functor,
  hasFunctor,
  isCallable,
  NIL,
  Str,
  structure,
  Var,
  type Term,
} from '../terms/types.ts';

const CONSTRUCTS = new Set([
  ...[',', ';', '|', '->', '*->', ':'].map((name) => functor(name, 2)),
  ...['\\+', '{}'].map((name) => functor(name, 1)),
]);

/** Whether a body means more than a call with two further arguments. */
export function isGrammarConstruct(body: Term): boolean {
  if (body instanceof Compound) return CONSTRUCTS.has(body.functor);
  return typeof body !== 'string' || body === '!' || body === '{}';
}

export function extended(goal: Term, extra: Term[]): Term {
  const { symbol, arity } = goalFunctor(goal);
  if (extra.length === 0) return goal;
  return structure(functor(symbol, arity + extra.length), goalArgs(goal).concat(extra));
}

function terminals(literal: Term, before: Term, after: Term): Term {
  if (literal instanceof Str) return compound('=', before, codeList(literal.text, after));
  const items = listItems(literal);
  if (items !== undefined) return compound('=', before, list(items, after));
  if (!(skipList(literal).tail instanceof Var)) throw typeError('list_or_partial_list', literal);
  return compound(':', 'lists', compound('append', literal, after, before));
}

/** A part of a body that is yet to be translated, and the variable that stands for its goal. */
interface Part {
  readonly body: Term;
  readonly before: Term;
  readonly after: Term;
  readonly module: Term | undefined;
  readonly goal: Var;
}

function translatePart({ body, before, after, module }: Part, parts: Part[]): Term {
  const inModule = (goal: Term): Term =>
    module === undefined ? goal : compound(':', module, goal);
  const later = (part: Term, from: Term, to: Term, where = module): Var => {
    const goal = new Var();
    parts.push({ body: deref(part), before: from, after: to, module: where, goal });
    return goal;
  };
  const inPlace = (goal: Term): Term => compound(',', goal, compound('=', after, before));
  if (body instanceof Var) return compound('phrase', inModule(body), before, after);
  if (body === NIL || body instanceof Cons || body instanceof Str)
    return terminals(body, before, after);
  if (!isCallable(body)) throw expected('callable', body);
  if (!isGrammarConstruct(body)) return inModule(extended(body, [before, after]));
  if (typeof body === 'string') return body === '!' ? inPlace('!') : compound('=', before, after);
  const left = body.at(0);
  const right = body.at(body.arity - 1);
  switch (body.functor.name) {
    case ':':
      return later(right, before, after, left);
    case '{}':
      return inPlace(inModule(left));
    case '\\+':
      return inPlace(compound('\\+', later(left, before, new Var())));
    case ';':
    case '|':
      return compound(';', later(left, before, after), later(right, before, after));
    default: {
      const middle = new Var();
      return compound(body.functor.name, later(left, before, middle), later(right, middle, after));
    }
  }
}

export function translateBody(body: Term, before: Term, after: Term): Term {
  const goal = new Var();
  const parts: Part[] = [{ body: deref(body), before, after, module: undefined, goal }];
  for (let part = parts.pop(); part !== undefined; part = parts.pop())
    part.goal.ref = translatePart(part, parts);
  return deref(goal);
}

function translateHead(head: Term, before: Term, after: Term): Term {
  if (hasFunctor(head, ':', 2))
    return compound(':', head.at(0), translateHead(arg(head, 1), before, after));
  if (head === NIL || isGrammarConstruct(mustBeCallable(head)))
    throw permissionError('define', 'dcg_nonterminal', head);
  return extended(head, [before, after]);
}

/** Translates `Head --> Body`, where the head may have a push-back list. */
export function translateRule(rule: Compound): Term {
  const head = arg(rule, 0);
  const body = arg(rule, 1);
  const before = new Var();
  const middle = new Var();
  const after = new Var();
  if (!hasFunctor(head, ',', 2))
    return compound(':-', translateHead(head, before, after), translateBody(body, before, after));
  return compound(
    ':-',
    translateHead(arg(head, 0), before, after),
    compound(',', translateBody(body, before, middle), translateBody(arg(head, 1), after, middle)),
  );
}
