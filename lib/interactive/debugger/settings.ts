import type { Predicate } from '../../engine/database/predicate.ts';
import { instanceState } from '../../engine/machine/runtime.ts';

export const PORTS = ['call', 'exit', 'redo', 'fail', 'exception'] as const;
export type Port = (typeof PORTS)[number];

/** What the user has asked of the debugger. It applies only while the flag `debug` is true. */
export const debugSettings = instanceState(() => ({
  isTracing: false,
  spied: new Set<Predicate>(),
  /** The ports that wait for a key, and those that are printed at all. */
  leashed: new Set<Port>(PORTS),
  visible: new Set<Port>(PORTS),
}));
