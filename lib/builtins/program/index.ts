/** The database, modules, loading and flags. */
import type { Builtin } from '../../engine/builtin.ts';
import { database } from './database.ts';
import { declarations } from './declarations.ts';
import { expansion } from './expansion.ts';
import { fileSearching } from './file-search.ts';
import { flags } from './flags.ts';
import { loading } from './loading.ts';
import { messages } from './messages.ts';

export const programTopics: readonly (readonly Builtin[])[] = [
  database,
  declarations,
  expansion,
  fileSearching,
  flags,
  loading,
  messages,
];
