/** The toplevel, the debugger, the profiler and help. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { debugging } from './debugging.ts';
import { frameInspection } from './frames.ts';
import { helping } from './help.ts';
import { profiling } from './profiling.ts';
import { toplevelControl } from './toplevel.ts';

export const interactiveTopics: readonly (readonly Builtin[])[] = [
  debugging,
  frameInspection,
  helping,
  profiling,
  toplevelControl,
];
