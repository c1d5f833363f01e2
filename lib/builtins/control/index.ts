/** Control, exceptions and attributed variables. */
import type { Builtin } from '../../engine/builtin.ts';
import { attributes } from './attributes.ts';
import { calls } from './calls.ts';
import { exceptions } from './exceptions.ts';

export const controlTopics: readonly (readonly Builtin[])[] = [attributes, calls, exceptions];
