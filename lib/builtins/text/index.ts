/** Atoms, strings, reading and writing. */
import type { Builtin } from '../../engine/builtin.ts';
import { termOutput } from './term-output.ts';

export const textTopics: readonly (readonly Builtin[])[] = [termOutput];
