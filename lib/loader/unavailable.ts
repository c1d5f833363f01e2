export const VENDORING =
  'copy it from your SWI-Prolog with hornbeam compat --vendor DIR FILE, and run with -p library=DIR';

/** The libraries of SWI-Prolog that are left out on purpose. A name that ends in `*` is a prefix. */
export const UNAVAILABLE_LIBRARIES: readonly (readonly [reason: string, names: string])[] = [
  [
    VENDORING,
    'chr chr/* clpq clpr clpqr/* clpb simplex inclpr bounds clp_distinct clp/* dialect/*',
  ],
  ['Hornbeam has no remote query service: write an HTTP handler', 'pengines_*'],
  ['Hornbeam has no distributed database', 'paxos'],
  ['Hornbeam has no UDP sockets', 'udp_broadcast'],
  ['define a predicate in JavaScript, on a client from npm', 'redis* stomp'],
  ['Hornbeam has no graphical toolkit', 'pce* gui_tracer emacs/*'],
  [
    'Hornbeam cannot load native code: define the predicates in JavaScript',
    'shlib jpl janus odbc bdb',
  ],
];

/** Why `library(Name)` is not offered, if that is deliberate. */
export function unavailability(name: string): string | undefined {
  const covers = (entry: string): boolean =>
    entry.endsWith('*') ? name.startsWith(entry.slice(0, -1)) : entry === name.replace(/\.pl$/, '');
  return UNAVAILABLE_LIBRARIES.find(([, names]) => names.split(' ').some(covers))?.[0];
}
