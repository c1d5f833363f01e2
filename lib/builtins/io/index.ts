/** Streams, files and the operating system. */
import type { Builtin } from '../../engine/builtin.ts';

export const ioTopics: readonly (readonly Builtin[])[] = [];
