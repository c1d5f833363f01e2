/** What the user may have meant by a procedure that does not exist. */
import { isOwnCode } from '../debugger/call.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { show } from '../../loader/messages/wording.ts';
import { indicator } from '../../terms/errors.ts';
import { arg, compound, functor, hasFunctor, type Functor, type Term } from '../../terms/types.ts';
import { callableFrom, librariesExporting, nearNames } from './names.ts';

export function adviceOn(module: Module, principal: Functor): string[] {
  const { runtime } = module;
  const { name, arity } = principal;
  if (arity === 2 && [':-', '-->', '=>'].includes(name))
    return ['Rules belong in a file. To type them here, enter [user]. and end with Ctrl-D.'];
  const names = (found: Functor[]): string =>
    found.map((each) => show(module, indicator(each))).join(', ');
  const known = callableFrom(module).filter((each) => each !== principal);
  const arities = known.filter((each) => each.name === name).sort((a, b) => a.arity - b.arity);
  const elsewhere = [...runtime.modules.values()].flatMap((other) => {
    const local = other.links.get(principal)?.local;
    return local?.module === other && local.isDefined && isOwnCode(local)
      ? [show(module, compound(':', other.name, indicator(principal)))]
      : [];
  });
  const advice = [
    ...librariesExporting(principal).map(
      (library) => `It is in a library: use_module(library(${library})).`,
    ),
    ...(elsewhere.length > 0 ? [`It is defined in another module: ${elsewhere.join(', ')}`] : []),
    ...(arities.length > 0 ? [`However, there are definitions for: ${names(arities)}`] : []),
  ];
  const near = advice.length > 0 ? [] : nearNames(name, arity, known);
  return near.length > 0 ? [`Did you mean ${names(near)}?`] : advice;
}

/** `culprit` is the predicate indicator of an existence error. */
export function adviceOnUnknown(m: Machine, culprit: Term): string[] {
  const [module, plain] = m.runtime.user.strip(culprit);
  const [name, arity] = hasFunctor(plain, '/', 2) ? [arg(plain, 0), arg(plain, 1)] : [];
  return typeof name === 'string' && typeof arity === 'number' && arity >= 0
    ? adviceOn(module, functor(name, arity))
    : [];
}
