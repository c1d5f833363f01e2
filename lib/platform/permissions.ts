import { permissionError, type Thrown } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';

/** What a program may reach: everything, nothing, or the listed folders, hosts or commands. */
export interface Permissions {
  read?: boolean | readonly string[];
  write?: boolean | readonly string[];
  network?: boolean | readonly string[];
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

/** Whether an entry of a host list (`example.org`, `example.org:8080`, `*.example.org`) covers a URL. */
export function coversHost(entry: string, { hostname, port, protocol }: URL): boolean {
  const [, name = '', listedPort] = /^(.*?)(?::(\d+))?$/s.exec(entry.toLowerCase())!;
  if (listedPort !== undefined && listedPort !== (port || (protocol === 'https:' ? '443' : '80')))
    return false;
  return name.startsWith('*.') ? hostname.endsWith(name.slice(1)) : hostname === name;
}
