/** Checks on what the host passes, since JavaScript callers have no compiler to make them. */
import type { Limits, PrologOptions, QueryOptions } from './types.ts';

const OPTIONS = ['stdout', 'stderr', 'stdin', 'permissions', 'limits', 'files', 'tier'];
const PERMISSIONS = ['read', 'write', 'network', 'listen', 'process'];
const LIMITS = ['timeout', 'inferences', 'memory'];
const QUERY_OPTIONS = ['timeout', 'inferences', 'signal', 'exact'];

/** A misspelt limit or permission must not pass for one that holds. */
export function mustBeKnown(kind: string, given: object, known: string[]): void {
  for (const name of Object.keys(given))
    if (!known.includes(name))
      throw new TypeError(`There is no ${kind} called ${name}; there are ${known.join(', ')}`);
}

export function mustBeLimit(name: string, limit: unknown): void {
  if (limit !== undefined && !(typeof limit === 'number' && limit >= 0))
    throw new TypeError(`The limit ${name} must be a number that is not negative`);
}

export function checkOptions(options: PrologOptions, known = OPTIONS): void {
  const { permissions = {}, limits = {} } = options;
  mustBeKnown('option', options, known);
  mustBeKnown('permission', permissions, PERMISSIONS);
  mustBeKnown('limit', limits, LIMITS);
  for (const [name, limit] of Object.entries(limits)) mustBeLimit(name, limit);
  for (const [name, granted = false] of Object.entries(permissions)) {
    const isList = Array.isArray(granted) && granted.every((item) => typeof item === 'string');
    if (typeof granted !== 'boolean' && !isList)
      throw new TypeError(`The permission ${name} must be true, false or an array of strings`);
  }
}

/** A query's options, with the instance's limits where it gives none. */
export function withLimits(options: QueryOptions, limits: Limits): QueryOptions {
  mustBeKnown('query option', options, QUERY_OPTIONS);
  const { timeout = limits.timeout, inferences = limits.inferences, signal } = options;
  mustBeLimit('timeout', timeout);
  mustBeLimit('inferences', inferences);
  return { timeout, inferences, signal };
}
