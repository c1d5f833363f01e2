/** The foreign part of library(semweb/rdf_db). */
import type { Builtin } from '../../../lib/foreign.ts';
import { archivePredicates } from './archive.ts';
import { entailmentPredicates } from './entailment.ts';
import { graphPredicates } from './graphs.ts';
import { inspectionPredicates } from './inspection.ts';
import { loadingPredicates } from './loading.ts';
import { monitor } from './monitors.ts';
import { queryPredicates } from './queries.ts';
import { transactionPredicates } from './transactions.ts';
import { updatePredicates } from './updates.ts';

export const predicates: Builtin[] = [
  ...queryPredicates,
  ...entailmentPredicates,
  ...updatePredicates,
  ...transactionPredicates,
  ...graphPredicates,
  ...inspectionPredicates,
  ...loadingPredicates,
  ...archivePredicates,
  monitor,
];
