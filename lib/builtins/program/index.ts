/** The database, modules, loading and flags. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { database } from './database.ts';
import { declarations } from './declarations.ts';
import { expansion } from './expansion.ts';
import { fileSearching } from './file-search.ts';
import { flags } from './flags.ts';
import { loading } from './loading.ts';
import { messages } from './messages.ts';
import { modules } from './modules.ts';
import { packs } from './packs.ts';
import { predicates } from './predicates.ts';
import { records } from './records.ts';
import { references } from './references.ts';
import { sourceFiles } from './source-files.ts';
import { transactions } from './transactions.ts';
import { wrappers } from './wrappers.ts';

export const programTopics: readonly (readonly Builtin[])[] = [
  database,
  declarations,
  expansion,
  fileSearching,
  flags,
  loading,
  messages,
  modules,
  packs,
  predicates,
  records,
  references,
  sourceFiles,
  transactions,
  wrappers,
];
