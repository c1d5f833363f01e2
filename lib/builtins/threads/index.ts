/** Threads, queues and mutexes. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { creating } from './creating.ts';
import { mutexes } from './mutexes.ts';
import { queues } from './queues.ts';
import { threadSignals } from './signals.ts';

export const threadTopics: readonly (readonly Builtin[])[] = [
  creating,
  mutexes,
  queues,
  threadSignals,
];
