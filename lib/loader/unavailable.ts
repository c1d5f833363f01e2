/** The libraries of SWI-Prolog that are left out on purpose. A name that ends in `*` is a prefix. */
export const UNAVAILABLE_LIBRARIES: readonly (readonly [reason: string, names: string])[] = [
  [
    'Hornbeam has no HTTP server: serve from Node, and query the Prolog class',
    'http/thread_httpd http/http_server* http/http_dispatch http/http_unix_daemon http/http_session http/http_parameters http/http_files http/http_wrapper http/http_cors http/http_log http/http_error http/http_path http/http_authenticate http/http_dirindex http/http_host http/websocket http/hub pengines_*',
  ],
  ['Hornbeam has no distributed database', 'paxos'],
  [
    'Hornbeam has no sockets: use library(http/http_open), or define a predicate in JavaScript',
    'socket streampool udp_broadcast redis* stomp',
  ],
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
