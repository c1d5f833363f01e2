/** What SWI-Prolog offers. `scripts/swi-names.pl` makes the lists. */
import type { Functor } from '../../terms/types.ts';
import names from './swi-names.json' with { type: 'json' };

const words = (text: string): string[] => text.split(' ');
const libraries = new Map(Object.entries(names.libraries));
const operators = new Map(Object.entries(names.operators));
const keyOf = ({ name, arity }: Functor): string => ` ${name}/${arity} `;

export const hasLibrary = (library: string): boolean => libraries.has(library);
export const hasFlag = (flag: string): boolean => words(names.flags).includes(flag);
export const autoloads = (library: string): boolean => words(names.autoloaded).includes(library);

/** A list of op/3 terms, as text. */
export const operatorsOf = (library: string): string => operators.get(library) ?? '[]';

export function hasBuiltIn(principal: Functor): boolean {
  return ` ${names.system} `.includes(keyOf(principal));
}

export function librariesWith(principal: Functor): string[] {
  const key = keyOf(principal);
  return [...libraries].flatMap(([name, exported]) => (` ${exported} `.includes(key) ? name : []));
}
