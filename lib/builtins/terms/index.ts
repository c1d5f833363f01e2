/** Terms, numbers and solutions. */
import type { Builtin } from '../../engine/builtin.ts';
import { arithmetic } from './arithmetic.ts';
import { solutions } from './solutions.ts';
import { typeTests } from './type-tests.ts';
import { unification } from './unification.ts';

export const termTopics: readonly (readonly Builtin[])[] = [
  arithmetic,
  solutions,
  typeTests,
  unification,
];
