/**
 * Turns hot byte code into WebAssembly, many predicates a module. The first word of each place where the
 * machine enters a clause then holds its function's slot in the table.
 */
import {
  CLAUSE_CODE,
  LINK_PREDICATE,
  PREDICATE_STORE,
  SELECTOR_ALL,
  SELECTOR_ENTRY,
  SELECTOR_RETRY,
  STORE_SELECTOR,
} from '../../kernel/database/layout.ts';
import {
  CODE_HEADER,
  CODE_SIZE,
  ENTRY_SHIFT,
  RECALL_STUB,
  RESTORE_STUB,
} from '../../kernel/machine/instructions.ts';
import { FRAME_RETURN, STOPPED_RESUME, STOPPED_SITE } from '../../kernel/machine/layout.ts';
import { FRAME, RETURN } from '../../kernel/memory/registers.ts';
import type { Core } from '../core/core.ts';
import type { Linkage } from '../core/instance.ts';
import { CODE_TYPE } from './assembler.ts';
import { stretchesOf } from './byte-code.ts';
import type { Entry } from './control.ts';
import { assemble, IMPORT_COUNT, type Definition } from './module.ts';
import { Selector } from './selectors.ts';
import { translateStretch } from './stretches.ts';
import { SUPPORT } from './support.ts';

/** A longer clause is mostly data, which the loop copies as quickly. */
const LONGEST_CODE = 4096;
/** A slot is never used again, so a program that keeps making hot code is left to the loop at last. */
const MOST_SLOTS = 30_000;
const MOST_MODULES = 1000;
/** The polls that must meet a predicate of one clause to pay for its module. Lukewarm code is quicker as byte code. */
const POLLS_TO_PAY = 20;
/** The same for a clause that is met only as a caller. */
const POLLS_TO_PAY_FOR_CALLER = 2 * POLLS_TO_PAY;
/** What has this share of that joins a module that is made anyway. */
const WARM_SHARE = 0.25;
const MOST_WATCHED = 4096;

function selectorOf(core: Core, link: number): number {
  // The words at the start of the memory are 0, so a missing record leads to no selector.
  return core.word(core.word(core.word(link + LINK_PREDICATE) + PREDICATE_STORE) + STORE_SELECTOR);
}

/** More clauses take longer to emit, though not in proportion. */
function pollsToPayFor(core: Core, selector: number): number {
  const clauseCount = 32 - Math.clz32(core.word(selector + SELECTOR_ALL));
  return POLLS_TO_PAY * Math.sqrt(clauseCount);
}

class Batch {
  readonly functions: Definition[] = [...SUPPORT];
  /** The addresses to write slots to, once the module is there. */
  readonly marks: (readonly [address: number, slot: number])[] = [];
  private readonly selectors = new Map<number, Entry>();
  private readonly codes = new Map<number, Entry>();
  private readonly core: Core;
  private readonly firstSlot: number;

  constructor(core: Core, firstSlot: number) {
    this.core = core;
    this.firstSlot = firstSlot;
  }

  addLink(link: number): void {
    const { core } = this;
    const address = selectorOf(core, link);
    if (address === 0 || this.selectors.has(address) || core.word(address + SELECTOR_ENTRY) !== 0)
      return;
    const selector = new Selector(core, address);
    const entryOf = (clause: number): Entry | undefined =>
      this.codes.get(core.word(clause + CLAUSE_CODE));
    const entry = this.define((code) => selector.translateCall(code, entryOf));
    this.selectors.set(address, entry);
    this.marks.push([address + SELECTOR_ENTRY, entry.slot]);
    if (selector.clauses.length > 1)
      this.marks.push([
        address + SELECTOR_RETRY,
        this.define((code) => selector.translateRetry(code, entryOf)).slot,
      ]);
    for (const clause of selector.clauses) this.addCode(core.word(clause + CLAUSE_CODE));
  }

  addCode(code: number): void {
    const { core } = this;
    if (
      code === 0 ||
      this.codes.has(code) ||
      core.word(code + CODE_HEADER) >> ENTRY_SHIFT !== 0 ||
      core.word(code + CODE_SIZE) > LONGEST_CODE
    )
      return;
    for (const stretch of stretchesOf(core, code)) {
      const { address } = stretch[0]!;
      const entry = this.define((output) =>
        translateStretch(output, core, stretch, (link) =>
          this.selectors.get(selectorOf(core, link)),
        ),
      );
      if (!this.codes.has(code)) this.codes.set(code, entry);
      this.marks.push([address, core.word(address) | (entry.slot << ENTRY_SHIFT)]);
    }
  }

  private define(write: Definition['write']): Entry {
    const count = this.functions.push({ parameters: CODE_TYPE, write }) - 1;
    return { index: IMPORT_COUNT + count, slot: this.firstSlot + count - SUPPORT.length };
  }
}

export class Emitter {
  /** Makes all code WebAssembly as soon as it can, so that tests reach it. */
  private readonly isEager: boolean;
  private readonly core: Core;
  private linkage: Linkage | undefined;
  private modules = 0;
  /** For each link and each caller's code that polls have met in the loop: 1 when it is hot. */
  private readonly links = new Map<number, number>();
  private readonly callers = new Map<number, number>();

  constructor(core: Core, isEager: boolean) {
    this.core = core;
    this.linkage = core.linkage;
    this.isEager = isEager && this.linkage !== undefined;
  }

  /** Call this when the running machine has stopped for a poll. What runs most is met most. */
  sample(): void {
    const { core, links, callers } = this;
    const frame = core.word(FRAME);
    if (
      this.linkage === undefined ||
      core.word(RETURN) !== RESTORE_STUB ||
      core.word(frame + STOPPED_RESUME) !== RECALL_STUB
    )
      return;
    const [link, site] = [core.word(frame + STOPPED_SITE), core.word(frame + FRAME_RETURN)];
    const caller = core.codeAt(site);
    const selector = selectorOf(core, link);
    const isLinkHot =
      selector !== 0 &&
      core.word(selector + SELECTOR_ENTRY) === 0 &&
      this.warm(links, link, pollsToPayFor(core, selector));
    const isCallerHot =
      caller !== 0 &&
      core.word(site) >> ENTRY_SHIFT === 0 &&
      this.warm(callers, caller, POLLS_TO_PAY_FOR_CALLER);
    if (!isLinkHot && !isCallerHot) return;
    this.emit((batch) => {
      // Code may have been freed since an earlier poll, so only the present caller is taken.
      if (callers.delete(caller)) batch.addCode(caller);
      for (const [each, heat] of links)
        if (heat >= WARM_SHARE && links.delete(each)) batch.addLink(each);
    });
  }

  private warm(heats: Map<number, number>, address: number, polls: number): boolean {
    if (heats.size > MOST_WATCHED) heats.clear();
    const heat = (heats.get(address) ?? 0) + (this.isEager ? 1 : 1 / polls);
    heats.set(address, heat);
    return heat >= 1;
  }

  /** For a clause that has just been lowered. */
  noteLowered(clause: number): void {
    if (this.isEager) this.emit((batch) => batch.addCode(this.core.word(clause + CLAUSE_CODE)));
  }

  private emit(fill: (batch: Batch) => void): void {
    const { core, linkage } = this;
    if (linkage === undefined) return;
    const { table } = linkage.env;
    const batch = new Batch(core, table.length);
    fill(batch);
    const count = batch.functions.length - SUPPORT.length;
    if (count === 0) return;
    const bytes = assemble(batch.functions, SUPPORT.length, table.length);
    // A host without tail calls refuses the module, and the loop does all the work.
    const isRefused = this.modules === 0 && !this.isEager && !WebAssembly.validate(bytes);
    if (isRefused || ++this.modules > MOST_MODULES || table.length > MOST_SLOTS) {
      this.linkage = undefined;
      return;
    }
    table.grow(count);
    // oxlint-disable-next-line no-new -- the instance puts its functions in the table
    new WebAssembly.Instance(
      new WebAssembly.Module(bytes),
      linkage as unknown as WebAssembly.Imports,
    );
    for (const [address, word] of batch.marks) core.setWord(address, word);
  }
}
