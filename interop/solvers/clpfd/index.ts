/** The solver behind library(clpfd). */
import type { Builtin } from '../../../lib/foreign.ts';
import { constraints } from './constraints.ts';
import { reflection } from './reflection.ts';
import { search } from './search.ts';
import { sets } from './sets.ts';

export const predicates: Builtin[] = [...constraints, ...reflection, ...search, ...sets];
