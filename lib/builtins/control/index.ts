/** Control, exceptions and attributed variables. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { attributes } from './attributes.ts';
import { calls } from './calls.ts';
import { cleanUps } from './clean-ups.ts';
import { continuations } from './continuations.ts';
import { determinism } from './determinism.ts';
import { engines } from './engines.ts';
import { exceptions } from './exceptions.ts';
import { limits } from './limits.ts';
import { listening } from './listening.ts';
import { tableState } from './table-state.ts';
import { tabling } from './tabling.ts';

export const controlTopics: readonly (readonly Builtin[])[] = [
  attributes,
  calls,
  cleanUps,
  continuations,
  determinism,
  engines,
  exceptions,
  limits,
  listening,
  tabling,
  tableState,
];
