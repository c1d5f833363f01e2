/** Terms, numbers and solutions. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { arithmetic } from './arithmetic.ts';
import { choices } from './choices.ts';
import { dicts } from './dicts.ts';
import { globals } from './globals.ts';
import { hashes } from './hashes.ts';
import { lists } from './lists.ts';
import { numbers } from './numbers.ts';
import { sharing } from './sharing.ts';
import { solutions } from './solutions.ts';
import { sorting } from './sorting.ts';
import { structures } from './structures.ts';
import { tries } from './tries.ts';
import { typeTests } from './type-tests.ts';
import { unification } from './unification.ts';
import { variables } from './variables.ts';

export const termTopics: readonly (readonly Builtin[])[] = [
  arithmetic,
  choices,
  dicts,
  globals,
  hashes,
  lists,
  numbers,
  sharing,
  solutions,
  sorting,
  structures,
  tries,
  typeTests,
  unification,
  variables,
];
