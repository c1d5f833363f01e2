import { permissionError, type Thrown } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';

/** What a program may reach: everything, nothing, or the listed folders, hosts or commands. */
export interface Permissions {
  read?: boolean | readonly string[];
  write?: boolean | readonly string[];
  network?: boolean | readonly string[];
  listen?: boolean | readonly string[];
  process?: boolean | readonly string[];
}

export function refusal(
  permission: keyof Permissions,
  action: string,
  kind: string,
  culprit: Term,
): Thrown {
  return permissionError(
    action,
    kind,
    culprit,
    `the host has not granted the ${permission} permission`,
  );
}

/**
 * Whether an entry of a host list (`example.org`, `example.org:8080`, `*.example.org`, `[::1]`)
 * covers a host, at that port if one is given.
 */
export function covers(entry: string, host: string, port: number | undefined): boolean {
  const [, bracketed = '', listedPort] = /^(.*?)(?::(\d+))?$/s.exec(entry.toLowerCase())!;
  if (listedPort !== undefined && port !== undefined && Number(listedPort) !== port) return false;
  const [name, wanted] = [bracketed.replace(/^\[|\]$/g, ''), host.toLowerCase()];
  // A resolver would stop reading a name at a NUL.
  if (!/^[\w.:-]+$/.test(wanted)) return false;
  return name.startsWith('*.') ? wanted.endsWith(name.slice(1)) : wanted === name;
}
