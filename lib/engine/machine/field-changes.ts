/**
 * V8 assumes that a field keeps its first value, and discards optimised code when it does not. For
 * the engine's own objects that would happen a dozen times while a program warms up.
 */
import { functor } from '../../terms/types.ts';
import { EXIT, Goal } from '../interpreter/body.ts';
import { Clause, Rule } from '../database/clause.ts';
import { Mode } from '../compiler/direct/mode.ts';
import { Link } from '../database/link.ts';
import { Machine } from './machine.ts';
import { Predicate } from '../database/predicate.ts';
import type { Runtime } from './runtime.ts';
import { newEnvironment } from '../database/template.ts';

const LARGEST_LITERAL_ENVIRONMENT = 15;
/** V8 keeps no notes on a function's first few calls. */
const REHEARSALS = 12;

let isDone = false;

function change(sample: object): void {
  const fields = sample as Record<string, unknown>;
  for (const [name, value] of Object.entries(fields)) {
    if (typeof value === 'number') fields[name] = value === 1 ? 0 : 1;
    else if (typeof value !== 'object' || value === null || Array.isArray(value))
      fields[name] = sample;
  }
}

/** Changes the fields of a sample of each class, once a process, before any code relies on them. */
export function anticipateChanges(runtime: Runtime): void {
  if (isDone) return;
  isDone = true;
  const module = runtime.user;
  const predicate = new Predicate(module, functor('', 0));
  const parts = { module, head: '', guard: undefined, body: 'true', bodyModule: module };
  [
    new Machine(runtime),
    new Link(module, predicate.functor),
    new Clause(predicate, parts),
    new Rule('true', module, undefined),
    new Goal('call', EXIT),
    new Mode(predicate, 0),
    predicate,
  ].forEach(change);
  for (let i = 0; i < REHEARSALS * LARGEST_LITERAL_ENVIRONMENT; i++)
    newEnvironment(i % (LARGEST_LITERAL_ENVIRONMENT + 1));
}
