/** The kernel of one Prolog instance, with the stacks of its machines. */
import { SITE_CODE } from '../../kernel/machine/instructions.ts';
import {
  MACHINE,
  MEMORY_IN_USE,
  MEMORY_TOP,
  NEW_FUNCTORS,
  RETIRED_BYTES,
} from '../../kernel/memory/registers.ts';
import { FLOAT_BOX, INTEGER_BOX } from '../../kernel/terms/names.ts';
import { noteWork } from '../../terms/meter.ts';
import { Float, type Atomic } from '../../terms/types.ts';
import {
  enlarge,
  FIRST_PAGES,
  instantiate,
  type Instance,
  type Kernel,
  type KernelHost,
} from './instance.ts';
import type { Stress } from './stress.ts';
import { Symbols, type Boxed } from './symbols.ts';

const LEAST_RETIRED_BYTES = 1 << 18;
const LEAST_SYMBOL_BYTES = 1 << 19;
const BYTES_PER_SYMBOL = 64;
const BYTES_PER_FUNCTOR = 256;

/** What has the kernel's registers while its code runs, or while its terms are read. */
export interface Tenant {
  /** The block that keeps its registers while another has them. */
  saved: number;
}

export class Core {
  readonly kernel: Kernel;
  readonly symbols: Symbols;
  /** Views of the memory. Read these again after anything that may allocate. */
  words: Int32Array;
  doubles: Float64Array;
  tenant: Tenant | undefined = undefined;
  stress: Stress | undefined = undefined;
  symbolCollections = 0;
  /** After a sweep, the address of a node may be another's. */
  sweepCount = 0;
  private readonly instance: Instance;
  /** The blocks of all the machines that have stacks, but for a new tenant. */
  private readonly machines = new Set<number>();
  private readonly cleanUps = new FinalizationRegistry((cleanUp: () => void) => cleanUp());
  private keptSymbols = 0;
  /** Whether the tenant is new. It cannot become garbage before it has lost the registers. */
  private isTenantNew = false;

  constructor(host: Omit<KernelHost, 'growMemory'>, form: Parameters<typeof instantiate>[1]) {
    this.instance = instantiate({ ...host, growMemory: (bytes) => this.grow(bytes) }, form);
    this.kernel = this.instance.kernel;
    this.words = new Int32Array(this.instance.buffer);
    this.doubles = new Float64Array(this.instance.buffer);
    // V8 discards all optimised code that uses typed arrays when a memory first grows.
    this.view(this.instance.grow(FIRST_PAGES));
    this.kernel.startMemory();
    this.kernel.writeStubs();
    this.symbols = new Symbols(this);
    this.symbols.addKnownFunctors();
  }

  get isCompiled(): boolean {
    return this.instance.linkage !== undefined;
  }

  get linkage(): Instance['linkage'] {
    return this.instance.linkage;
  }

  get machineCount(): number {
    return this.machines.size + Number(this.isTenantNew);
  }

  get bytesInUse(): number {
    return this.word(MEMORY_IN_USE);
  }

  word(address: number): number {
    return this.words[address >> 2]!;
  }

  setWord(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  double(address: number): number {
    return this.doubles[address >> 3]!;
  }

  setDouble(address: number, value: number): void {
    this.doubles[address >> 3] = value;
  }

  /** The address of the code that a site is in, or 0 for a stub. */
  codeAt(site: number): number {
    const distance = this.word(site + SITE_CODE);
    return distance && site + distance;
  }

  /** The cell of an atomic term. A box goes on the heap, which has a margin for it. */
  atomicCell(term: Atomic): number {
    if (typeof term === 'string') return this.symbols.atomCell(term);
    if (typeof term === 'number')
      return (term << 3) >> 3 === term ? (term << 3) | 3 : this.kernel.box(INTEGER_BOX, term);
    return term instanceof Float
      ? this.kernel.box(FLOAT_BOX, term.value)
      : this.symbols.handleCell(term as Boxed);
  }

  /** The term for an immediate cell or a box. */
  atomicTerm(cell: number): Atomic {
    if ((cell & 3) === 3) return this.symbols.valueOf(cell);
    const value = this.kernel.unbox(cell);
    return this.word(cell) === FLOAT_BOX ? new Float(value) : value;
  }

  /** Calls `cleanUp` some time after the owner has become garbage, unless `keep` is called first. */
  afterDeath(owner: object, cleanUp: () => void): void {
    this.cleanUps.register(owner, cleanUp, owner);
  }

  keep(owner: object): void {
    this.cleanUps.unregister(owner);
  }

  /** Gives a machine stacks, and the registers. */
  makeStacks(tenant: Tenant): void {
    this.evict();
    tenant.saved = this.kernel.makeStacks();
    this.tenant = tenant;
    this.isTenantNew = true;
  }

  /** A machine that becomes garbage without this has its stacks freed once the event loop has run. */
  freeStacks(tenant: Tenant): void {
    const wasNew = this.tenant === tenant && this.isTenantNew;
    if (wasNew) this.isTenantNew = false;
    else this.keep(tenant);
    if (this.tenant === tenant) this.evict();
    if (wasNew) this.kernel.freeStacks(tenant.saved);
    else this.free(tenant.saved);
    tenant.saved = 0;
  }

  /** Where one of a machine's registers is at the moment. */
  placeOf(tenant: Tenant, register: number): number {
    return tenant === this.tenant ? register : tenant.saved + register - MACHINE;
  }

  admit(tenant: Tenant): void {
    this.evict();
    this.kernel.copyRegisters(MACHINE, tenant.saved);
    this.tenant = tenant;
  }

  /** Frees dead clauses and symbols, if that is due. Every machine must be between two calls. */
  tidy(stackBytes: number): void {
    const toScan = this.bytesInUse;
    const isStressed = this.stress?.collects(stackBytes) === true;
    if (isStressed || this.word(RETIRED_BYTES) > LEAST_RETIRED_BYTES + stackBytes / 2 + toScan / 64)
      this.sweepClauses();
    if (this.areSymbolsDue) this.collectSymbols();
  }

  /** Whether so many symbols have been made that it is worth finding out which are dead. */
  get areSymbolsDue(): boolean {
    const { symbols, bytesInUse } = this;
    const added = symbols.newBytes + this.word(NEW_FUNCTORS) * BYTES_PER_FUNCTOR;
    const due = LEAST_SYMBOL_BYTES + bytesInUse / 2 + this.keptSymbols * BYTES_PER_SYMBOL;
    return added > (this.stress === undefined ? due : bytesInUse / 1024);
  }

  sweepClauses(): void {
    const { kernel } = this;
    const machines = this.savedMachines();
    for (const machine of machines) kernel.markInUse(machine, true);
    kernel.sweep();
    this.sweepCount++;
    for (const machine of machines) kernel.markInUse(machine, false);
  }

  noteRetired(bytes: number): void {
    this.setWord(RETIRED_BYTES, this.word(RETIRED_BYTES) + bytes);
  }

  /** These two make the next `tidy` do so. */
  sweepClausesSoon(): void {
    this.setWord(RETIRED_BYTES, 1 << 30);
  }

  collectSymbolsSoon(): void {
    this.symbols.newBytes = Infinity;
  }

  collectSymbols(): void {
    this.symbols.collect(this.savedMachines());
    this.symbolCollections++;
    this.keptSymbols = this.symbols.count;
    this.setWord(NEW_FUNCTORS, 0);
  }

  private savedMachines(): number[] {
    this.save();
    return this.isTenantNew ? [...this.machines, this.tenant!.saved] : [...this.machines];
  }

  private save(): void {
    if (this.tenant !== undefined) this.kernel.copyRegisters(this.tenant.saved, MACHINE);
  }

  private evict(): void {
    this.save();
    if (this.isTenantNew) {
      const { saved } = this.tenant!;
      this.machines.add(saved);
      this.afterDeath(this.tenant!, this.free.bind(this, saved));
    }
    this.isTenantNew = false;
    this.tenant = undefined;
  }

  private free(saved: number): void {
    this.machines.delete(saved);
    this.kernel.freeStacks(saved);
  }

  private grow(bytes: number): void {
    noteWork(Math.max(bytes - this.word(MEMORY_TOP), 0));
    if (bytes >= 0 && bytes <= this.words.byteLength) return;
    this.view(enlarge(this.instance, bytes));
  }

  private view(buffer: ArrayBuffer): void {
    this.words = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}
