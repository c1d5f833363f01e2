/** Lists of clauses, which only ever grow at their ends. */
import { SCANNED } from '../memory/registers.ts';
import { allocate } from '../memory/allocator.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { isHeld, retire, RETIRED_NODE } from './clauses.ts';
import {
  CHAIN_DEAD,
  CHAIN_FIRST,
  CHAIN_LAST,
  CHAIN_LIVE,
  CLAUSE_HOLDERS,
  CLAUSE_SIZE,
  NODE_CLAUSE,
  NODE_NEXT,
  NODE_SIZE,
} from './layout.ts';

// @inline
export function addTo(address: i32, amount: i32): void {
  setWord(address, word(address) + amount);
}

export function addToChain(chain: i32, clause: i32, atEnd: bool): void {
  const node = allocate(NODE_SIZE, SCANNED);
  setWord(node + NODE_CLAUSE, clause);
  addTo(clause + CLAUSE_HOLDERS, 1);
  addTo(chain + CHAIN_LIVE, 1);
  if (word(chain + CHAIN_FIRST) === 0) {
    setWord(chain + CHAIN_FIRST, node);
    setWord(chain + CHAIN_LAST, node);
  } else if (atEnd) {
    setWord(word(chain + CHAIN_LAST) + NODE_NEXT, node);
    setWord(chain + CHAIN_LAST, node);
  } else {
    setWord(node + NODE_NEXT, word(chain + CHAIN_FIRST));
    setWord(chain + CHAIN_FIRST, node);
  }
}

function retireNode(node: i32): void {
  const clause = word(node + NODE_CLAUSE);
  retire(node, RETIRED_NODE, isHeld(clause) ? NODE_SIZE : word(clause + CLAUSE_SIZE));
}

/** Adds the clauses that are held, from a node on. */
export function addAll(chain: i32, first: i32): void {
  for (let node = first; node !== 0; node = word(node + NODE_NEXT))
    if (isHeld(word(node + NODE_CLAUSE))) addToChain(chain, word(node + NODE_CLAUSE), true);
}

/** Gives the node that was first, which is good until the next sweep. */
export function emptyChain(chain: i32): i32 {
  const first = word(chain + CHAIN_FIRST);
  for (let node = first; node !== 0; node = word(node + NODE_NEXT)) retireNode(node);
  setWord(chain + CHAIN_FIRST, 0);
  setWord(chain + CHAIN_LIVE, 0);
  setWord(chain + CHAIN_DEAD, 0);
  return first;
}

/** Notes that one clause has died. A chain with many dead ones is replaced by a fresh one. */
export function noteDeathInChain(chain: i32): void {
  addTo(chain + CHAIN_LIVE, -1);
  addTo(chain + CHAIN_DEAD, 1);
  let first = word(chain + CHAIN_FIRST);
  for (; first !== 0 && !isHeld(word(first + NODE_CLAUSE)); first = word(first + NODE_NEXT)) {
    retireNode(first);
    addTo(chain + CHAIN_DEAD, -1);
  }
  setWord(chain + CHAIN_FIRST, first);
  if (word(chain + CHAIN_DEAD) > word(chain + CHAIN_LIVE) + 2) addAll(chain, emptyChain(chain));
}
