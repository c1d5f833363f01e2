/** The fields of the database's records. */
import type { i32 } from '../primitives.ts';

/** Goals started from this generation up to, not including, that of its death see the clause. */
export const CLAUSE_BORN: i32 = 0;
export const CLAUSE_DIED: i32 = 8;
export const CLAUSE_SIZE: i32 = 16;
export const CLAUSE_HEAD: i32 = 20;
/** The head, with the patterns that the goals which join it give its arguments. */
export const CLAUSE_KEYS: i32 = 24;
export const CLAUSE_BODY: i32 = 28;
/** For `Head, Guard => Body`; else 0. */
export const CLAUSE_GUARD: i32 = 32;
export const CLAUSE_CODE: i32 = 36;
/** The nodes and selectors that hold it. */
export const CLAUSE_HOLDERS: i32 = 40;
export const CLAUSE_FLAGS: i32 = 44;
export const CLAUSE_PREDICATE: i32 = 48;
/** The number of the host's object for it, times 4; 0 if there is none. */
export const CLAUSE_OBJECT: i32 = 52;
/** The store that it was last added to. */
export const CLAUSE_STORE: i32 = 56;
export const CLAUSE_CELLS: i32 = 60;

/** Only the transaction that added it sees it. */
export const IS_UNCOMMITTED: i32 = 1;
/** It stays in its store though dead, for a transaction that began before. */
export const LINGERS: i32 = 2;
/** A fact whose arguments are all immediate. */
export const IS_FLAT: i32 = 4;
/** The host gives the clause that is lowered in its place. */
export const IS_REWRITTEN: i32 = 8;
/** Its leading `Argument = Pattern` goals count as part of the head. */
export const JOINS_HEAD: i32 = 16;
export const IS_RETIRED: i32 = 32;
/** Some transaction has erased it, so only the host knows who sees it. */
export const IS_CONTESTED: i32 = 1 << 12;

// The traits of a body.
/** It is not yet as clause/2 shows it, or has a goal that cannot be called. */
export const IS_IRREGULAR: i32 = 1;
export const NEEDS_REWRITING: i32 = 2;
export const READS_FRAMES: i32 = 4;

/** A place in a chain. Nodes are never unlinked, so a running goal keeps its view. */
export const NODE_CLAUSE: i32 = 0;
export const NODE_NEXT: i32 = 4;
export const NODE_SIZE: i32 = 8;

export const CHAIN_FIRST: i32 = 0;
export const CHAIN_LAST: i32 = 4;
export const CHAIN_LIVE: i32 = 8;
export const CHAIN_DEAD: i32 = 12;
export const CHAIN_KEY: i32 = 16;
/** The next chain with the same hash. */
export const CHAIN_NEXT: i32 = 20;
export const CHAIN_SIZE: i32 = 24;

/** An index starts with the chain of the clauses that have no key. They are in all its others too. */
export const INDEX_PATH: i32 = 16;
export const INDEX_NEXT: i32 = 20;
/** 0 for an index that was refused. */
export const INDEX_TABLE: i32 = 24;
export const INDEX_CAPACITY: i32 = 28;
/** The number of keys; if refused, that of the clauses from which it is worth another look. */
export const INDEX_COUNT: i32 = 32;
/** The copies that it has made of clauses without a key, less what it has spared in searches. */
export const INDEX_DEBT: i32 = 36;
export const INDEX_SIZE: i32 = 40;

/** A store starts with the chain of all its clauses. */
export const STORE_SELECTOR: i32 = 16;
export const STORE_INDEXES: i32 = 20;
/** Calls without a change, after which it gets a selector. */
export const STORE_PATIENCE: i32 = 24;
export const STORE_ARITY: i32 = 28;
/** The bytes of arguments that a choice point saves: a transparent predicate also has its context. */
export const STORE_SAVED: i32 = 32;
/** Counts its changes, in steps of 4. */
export const STORE_VERSION: i32 = 36;
export const STORE_HAS_RULES: i32 = 40;
/** Whether some clause's keys differ from its head. */
export const STORE_HAS_JOINS: i32 = 44;
/** The argument whose index has served best of late. */
export const STORE_BEST_POSITION: i32 = 48;
export const STORE_SIZE: i32 = 56;

export const SELECTOR_SIZE: i32 = 0;
export const SELECTOR_MARK: i32 = 4;
/** A bit for each of its clauses. */
export const SELECTOR_ALL: i32 = 8;
export const SELECTOR_SAVED: i32 = 16;
/** The address of the argument that its first test looks at, or 0 if it has no tests. */
export const SELECTOR_REGISTER: i32 = 20;
export const SELECTOR_HAS_MORE_TESTS: i32 = 24;
/** Where the addresses of its clauses start, from the selector. */
export const SELECTOR_CLAUSES: i32 = 28;
/** The slots in the table of its emitted functions, for a call and for a retry; else 0. */
export const SELECTOR_ENTRY: i32 = 32;
export const SELECTOR_RETRY: i32 = 36;
/** Its first test, to which a call finds its way without a load. */
export const SELECTOR_TEST: i32 = 40;
/** Follows each mask: the code of the mask's first clause, once a call has needed that. */
export const MASK_CODE: i32 = 4;

/** Tests are known by their distance from the selector, and 0 is none. */
export const TEST_NEXT: i32 = 0;
export const TEST_REGISTER: i32 = 4;
export const TEST_INNER: i32 = 8;
/** Takes a hash to a place in the table. */
export const TEST_SHIFT: i32 = 12;
/** The clauses that have a variable here. */
export const TEST_OPEN: i32 = 16;
export const TEST_LISTS: i32 = 24;
/** Entries of a mask and a key. A search runs on to the first without a key, and never wraps round. */
export const TEST_TABLE: i32 = 32;
export const ENTRY_KEY: i32 = 8;
export const ENTRY_SIZE: i32 = 12;

/** The generation of the latest change to its clauses. */
export const PREDICATE_CHANGED: i32 = 0;
/** 0 if the host must first say which it is, as for a thread_local predicate. */
export const PREDICATE_STORE: i32 = 8;
export const PREDICATE_FLAGS: i32 = 12;
export const PREDICATE_BUILT_IN: i32 = 16;
/** A bit for each argument that gets a module qualifier. */
export const PREDICATE_META: i32 = 20;
export const PREDICATE_MODULE: i32 = 24;
export const PREDICATE_OBJECT: i32 = 28;
/** The goals of its common tables, if the kernel may answer a call from those; else 0. */
export const PREDICATE_GOALS: i32 = 32;
export const PREDICATE_SIZE: i32 = 40;

/** The host makes its calls. */
export const IS_HOSTED: i32 = 1;
export const IS_DYNAMIC: i32 = 2;
export const IS_TRANSPARENT: i32 = 4;
export const IS_SINGLE_SIDED: i32 = 8;
/** The kernel may add and remove clauses without telling the host. */
export const IS_OPEN: i32 = 16;
/** clause/2 needs no check by the host. */
export const IS_READABLE: i32 = 32;
/** While tables are evaluated, the host must see each call. */
export const IS_WATCHED: i32 = 64;
/** A built-in, whose insides the debugger does not show. */
export const IS_SEALED: i32 = 128;
/** Its calls add no level of depth. */
export const IS_HIDDEN: i32 = 256;
/** Each call must succeed exactly once. */
export const IS_DET: i32 = 512;

/** The predicate's store, if a call needs to do nothing but choose among its clauses. */
export const LINK_STORE: i32 = 0;
/** 0 until it is resolved. */
export const LINK_PREDICATE: i32 = 4;
export const LINK_MODULE: i32 = 8;
export const LINK_FUNCTOR: i32 = 12;
export const LINK_NEXT: i32 = 16;
export const LINK_OBJECT: i32 = 20;
/** Whether the predicate is the module's own or imported, not inherited. */
export const LINK_IS_LOCAL: i32 = 24;
/** Whether some code does the work of its built-in in place. */
export const LINK_IS_INLINED: i32 = 28;
export const LINK_SIZE: i32 = 32;

// A path leads to an argument, and then to arguments inside it, or else names several arguments.
export const FIRST_STEP_BITS: i32 = 11;
export const STEP_BITS: i32 = 3;
export const JOINT_PATH: i32 = 1 << 31;
