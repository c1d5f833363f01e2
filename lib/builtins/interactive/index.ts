/** The toplevel, the debugger and help. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { debugging } from './debugging.ts';
import { helping } from './help.ts';
import { toplevelControl } from './toplevel.ts';

export const interactiveTopics: readonly (readonly Builtin[])[] = [
  debugging,
  helping,
  toplevelControl,
];
