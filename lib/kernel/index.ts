/**
 * The kernel runs Prolog on cells in one linear memory. It is written in the part of TypeScript that
 * AssemblyScript compiles too, and `scripts/kernel.js` makes both forms of it. The host calls these.
 */
export { attributeOf, putAttribute, setAttributes } from './builtins/attributes.ts';
export { dropBagsAbove } from './builtins/bags.ts';
export { headUnifies, loadArguments } from './builtins/database.ts';
export { addGlobal, findGlobal, replaceLasting } from './builtins/globals.ts';
export { beginSort, continueSort, finishSort, lengthOfList } from './builtins/sorting.ts';
export { traitsOfBody } from './database/bodies.ts';
export { makeClause } from './database/clauses.ts';
export { nextCandidate, startOfSearch } from './database/search.ts';
export {
  addToStore,
  discardAllCode,
  freeStore,
  makeStore,
  noteChange,
  noteDeath,
} from './database/stores.ts';
export { markInUse, retireClause, sweep } from './database/sweeping.ts';
export { lower } from './lowering/clause.ts';
export { isWholeBody } from './lowering/goals.ts';
export { captureFrames } from './machine/capturing.ts';
export {
  beginCollection,
  finishCollection,
  forward,
  markTerm,
  planCollection,
} from './machine/collector.ts';
export {
  backtrackTo,
  cutTo,
  newestHandler,
  pushChoice,
  pushFrame,
  pushHostFrame,
  suspendHandler,
} from './machine/control.ts';
export { writeStubs } from './machine/instructions.ts';
export { pruneChoices } from './machine/pruning.ts';
export { run } from './machine/run.ts';
export {
  controlInUse,
  copyRegisters,
  freeStacks,
  makeStacks,
  reserveHeap,
  resetStacks,
  resizeControl,
  resizeHeap,
  stacksInUse,
  stacksSize,
} from './machine/stacks.ts';
export { assign, freezeHeap, pushHostChange, raiseTrailFloor } from './machine/trail.ts';
export { slotOf, variableOfChoice } from './machine/variables.ts';
export { cyclicBinding, takeWakeups } from './machine/waking.ts';
export { noteLongWork } from './memory/alarm.ts';
export { allocate, startMemory } from './memory/allocator.ts';
export {
  addAnswer,
  feedAnswers,
  findAnswer,
  findKey,
  giveAnswer,
  giveAnswers,
  isSameAnswer,
  pushCollector,
  valuesOf,
} from './tabling/answers.ts';
export { countOfOutputs, locateGoal, outputsOfGoal } from './tabling/goals.ts';
export { closePool, makePool } from './tabling/pools.ts';
export { makeRows, retireRows, rowAt, sealRows } from './tabling/rows.ts';
export { freeState, resumeGoal, suspendGoal } from './tabling/states.ts';
export { addFunctor, functorFor, rehashFunctors } from './terms/functors.ts';
export { box, unbox } from './terms/numbers.ts';
export { beginSymbols, endSymbols, markSymbols, sweepFunctors } from './terms/symbols.ts';
export { unify } from './terms/unify.ts';

// Emitted code calls these too.
export { runBuiltIn } from './builtins/dispatch.ts';
export { hasType } from './builtins/tests.ts';
export { runSelected } from './database/search.ts';
export { select } from './database/selectors.ts';
export { call, declineAt } from './machine/steps.ts';
export { trailVariable } from './machine/trail.ts';
export { apply, orderOfValues } from './terms/arithmetic.ts';
export { areIdentical, compare } from './terms/compare.ts';
export { skipList } from './terms/walk.ts';
