/** What the kernel asks of the JavaScript around it. None of these runs Prolog, but some throw. */
import type { bool, f64, i32 } from './primitives.ts';

/** Makes the memory at least this large, or throws. */
export declare function growMemory(bytes: i32): void;
/** Throws unless the running machine's stacks may hold this many bytes. */
export declare function admitStacks(bytes: f64): void;
/** The standard order of two atomic cells. */
export declare function compareAtomic(a: i32, b: i32): i32;
/** Writes the spelling of an atom or a string, and gives its size. */
export declare function spell(text: i32, address: i32): i32;
export declare function charAtom(code: i32): i32;
/** The atom or string that a list of codes or characters spells; 0 for any other term. */
export declare function joinCharacters(list: i32, isString: bool): i32;
export declare function areSameHandles(a: i32, b: i32): bool;
export declare function hashOfHandle(handle: i32): i32;
/** The value of an expression that the kernel cannot work out, for a goal of this functor. */
export declare function evaluateTerm(expression: i32, goal: i32): i32;
/** The same for one function, given the values of its operands. */
export declare function applyFunction(principal: i32, a: i32, b: i32, goal: i32): i32;
/** -1, 0 or 1, or else 2 if the numbers have no order. */
export declare function compareNumbers(a: i32, b: i32): i32;
/** Runs the `shortcut` of the link's built-in on the cells at `terms`, and gives how it ends. */
export declare function takeShortcut(link: i32, terms: i32): i32;
/** Makes the link for a name in a module. */
export declare function makeLink(module: i32, principal: i32): i32;
export declare function resolveLink(link: i32): void;
/** Whether the running transaction sees the clause. */
export declare function isVisibleInTransaction(clause: i32, generation: f64): bool;
/** The first node from this one on whose clause the running transaction has not lost, or 0. */
export declare function pastErased(node: i32, generation: f64): i32;
/** A clause that JavaScript has an object for is about to be freed. */
export declare function releaseClause(clause: i32): void;
/** The handle for the place of a frame with this many terms; or else `OPAQUE_PLACE` or `CATCH_PLACE`. */
export declare function handleOfPlace(place: i32, count: i32): i32;
/** 0 if it is no such handle. */
export declare function placeOfHandle(handle: i32, count: i32): i32;
/** A goal that does the work of a frame of the host; or else `OPAQUE_PLACE` or `NO_DELIMITER`. The heap may move. */
export declare function goalOfHostFrames(handle: i32): i32;
export declare function undoChange(handle: i32): void;
export declare function isChangeNeedless(handle: i32): bool;
/** The collector has found a frame of the host. */
export declare function keepFrame(handle: i32): void;
/** For the profiler: the built-in of the link in `SITE` starts, or has ended. */
export declare function timeBuiltIn(hasEnded: bool): void;
