/** Atoms, strings, reading and writing. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { charTypes } from './char-types.ts';
import { conversion } from './conversion.ts';
import { formatting } from './format.ts';
import { joining } from './joining.ts';
import { locales } from './locales.ts';
import { similarity } from './similarity.ts';
import { substrings } from './substrings.ts';
import { termInput } from './term-input.ts';
import { termOutput } from './term-output.ts';

export const textTopics: readonly (readonly Builtin[])[] = [
  charTypes,
  conversion,
  formatting,
  joining,
  locales,
  similarity,
  substrings,
  termInput,
  termOutput,
];
