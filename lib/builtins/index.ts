/** Every predicate of module `system` that is written in TypeScript. */
import type { Builtin } from '../engine/machine/builtin.ts';
import type { Functor } from '../terms/types.ts';
import { controlTopics } from './control/index.ts';
import { interactiveTopics } from './interactive/index.ts';
import { ioTopics } from './io/index.ts';
import { programTopics } from './program/index.ts';
import { saving } from './saving/index.ts';
import { termTopics } from './terms/index.ts';
import { textTopics } from './text/index.ts';
import { threadTopics } from './threads/index.ts';
import { dates } from './time/index.ts';

const topics = [
  ...controlTopics,
  ...termTopics,
  ...textTopics,
  ...programTopics,
  ...ioTopics,
  ...threadTopics,
  ...interactiveTopics,
  dates,
  saving,
];

export const BUILTINS: ReadonlyMap<Functor, Builtin> = new Map(
  topics.flat().map((builtin) => [builtin.functor, builtin]),
);
