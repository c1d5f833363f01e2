/** Streams, files and the operating system. */
import type { Builtin } from '../../engine/builtin.ts';
import { characterInput } from './character-input.ts';
import { characterOutput } from './character-output.ts';
import { opening } from './opening.ts';
import { redirection } from './redirection.ts';

export const ioTopics: readonly (readonly Builtin[])[] = [
  characterInput,
  characterOutput,
  opening,
  redirection,
];
