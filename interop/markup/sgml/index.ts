/** The foreign part of library(sgml). */
import type { Builtin } from '../../../lib/foreign.ts';
import { dtdPredicates } from './dtd-predicates.ts';
import { parserPredicates } from './parser-predicates.ts';

export const predicates: Builtin[] = [...parserPredicates, ...dtdPredicates];
