/** What to tell the user about names that Hornbeam lacks, or has with another meaning. */
import { unavailability } from '../../loader/unavailable.ts';

/** A name that ends in `*` is a prefix. */
type Notes = readonly (readonly [names: string, note: string])[];

const NO_NATIVE_CODE = 'Hornbeam cannot load native code: define the predicates in JavaScript';

/** These exist, but only to raise an error that explains. */
const REFUSED_PREDICATES: Notes = [
  ['use_foreign_library', NO_NATIVE_CODE],
  [
    'pengine_create pengine_rpc pengine_ask',
    'Hornbeam has no pengines: use a thread, or library(http/http_open)',
  ],
];

const DIFFERENT_PREDICATES: Notes = [
  ['thread_statistics', 'only inferences are counted for each thread'],
  [
    'wait_for_input',
    'it waits for pipes, sockets and HTTP replies only; other streams count as ready',
  ],
  ['prolog_frame_attribute', 'a clause has no frame once it has made its last call'],
];

const MISSING_PREDICATES: Notes = [
  ['thread_affinity', 'threads take turns on one core: remove the call'],
  ['load_foreign_library open_shared_object call_shared_object_function', NO_NATIVE_CODE],
  ['gtrace guitracer tspy', 'use trace/0 and spy/1'],
  [
    'http_wrapper http_reply http_status_reply cgi_*',
    'Node reads and writes HTTP: use http_server/2, and throw http_reply/1',
  ],
  ['udp_*', 'Hornbeam has no UDP sockets'],
  ['ws_open', 'use http_upgrade_to_websocket/3 or http_open_websocket/3'],
  ['pack_*', 'use pack_install/2 with the address of an archive or a repository'],
];

const MISSING_LIBRARIES: Notes = [
  ['zip', 'use library(archive)'],
  ['pldoc/* doc_*', 'Hornbeam collects doc comments, and makes no pages of them'],
  ['readline editline', 'the toplevel edits lines by itself: remove the import'],
];

const DIFFERENT_FLAGS: Notes = [
  [
    'max_tagged_integer min_tagged_integer',
    'it is the limit of exact JavaScript numbers, 2^53 - 1',
  ],
  ['home', 'the libraries are part of the package, so this directory is on no disk'],
];

function lookUp(notes: Notes): (name: string) => string | undefined {
  const covers = (entry: string, name: string): boolean =>
    entry.endsWith('*') ? name.startsWith(entry.slice(0, -1)) : entry === name;
  return (name) =>
    notes.find(([names]) => names.split(' ').some((each) => covers(each, name)))?.[1];
}

export const onRefusedPredicate = lookUp(REFUSED_PREDICATES);
export const onDifferentPredicate = lookUp(DIFFERENT_PREDICATES);
export const onMissingPredicate = lookUp(MISSING_PREDICATES);
export const onDifferentFlag = lookUp(DIFFERENT_FLAGS);

export function onMissingLibrary(name: string): string | undefined {
  return unavailability(name) ?? lookUp(MISSING_LIBRARIES)(name);
}
