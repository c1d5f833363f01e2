/** The database, modules, loading and flags. */
import type { Builtin } from '../../engine/builtin.ts';
import { database } from './database.ts';
import { declarations } from './declarations.ts';
import { loading } from './loading.ts';

export const programTopics: readonly (readonly Builtin[])[] = [database, declarations, loading];
