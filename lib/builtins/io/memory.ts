/** The use of memory, and collecting on request. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import {
  COLLECT_AT,
  CONTROL_BASE,
  CONTROL_END,
  HEAP_BASE,
  HEAP_END,
  HEAP_TOP,
  TRAIL_BASE,
  TRAIL_END,
  TRAIL_TOP,
} from '../../kernel/memory/registers.ts';
import { list } from '../../terms/lists.ts';
import type { Term } from '../../terms/types.ts';

/** These count parts that SWI-Prolog has, and that Hornbeam has no like of or does not count. */
const UNCOUNTED =
  `agc_gained agc_time atom_space c_stack cgc cgc_gained cgc_time codes global_shifts
  local_shifts table_space_used thread_cputime trail_shifts`.split(/\s+/);
const COLLECTION_SHARE = 0.1;

/** Collecting all memory takes so long that programs which ask for it in a loop get only some. */
const fullCollections = instanceState(() => ({ notBefore: 0, requests: 0 }));

export function memoryStatistic(m: Machine, key: string): Term | undefined {
  const { collector, core, platform } = m.runtime;
  const span = (from: number, to: number): number => m.register(to) - m.register(from);
  const [global, trail] = [span(HEAP_BASE, HEAP_TOP), span(TRAIL_BASE, TRAIL_TOP)];
  const local = core.kernel.controlInUse();
  const left = Math.floor(m.runtime.memory.stackRoom(m)) - global - trail - local;
  switch (key) {
    case 'globalused':
      return global;
    case 'localused':
      return local;
    case 'trailused':
      return trail;
    case 'global':
      return span(HEAP_BASE, HEAP_END);
    case 'local':
      return span(CONTROL_BASE, CONTROL_END);
    case 'trail':
      return span(TRAIL_BASE, TRAIL_END);
    case 'stack':
      return global + local + trail;
    case 'global_stack':
      return list([global, left]);
    case 'local_stack':
      return list([local, left]);
    case 'stacks':
      return list([global, local]);
    case 'heapused':
      return core.bytesInUse + (platform.heap()?.used ?? 0);
    case 'memory':
    case 'core':
    case 'program': {
      const { used, limit } = platform.heap() ?? { used: 0, limit: 0 };
      return list([core.bytesInUse + used, limit - used]);
    }
    case 'atoms':
      return core.symbols.atomCount;
    case 'functors':
      return core.symbols.functorCount;
    case 'agc':
      return fullCollections(m).requests;
    case 'collections':
      return collector.count;
    case 'collected':
      return collector.freedBytes;
    case 'garbage_collection':
      return list([
        collector.count,
        collector.freedBytes,
        Math.round(collector.milliseconds),
        left,
      ]);
    case 'stack_shifts':
      return list([0, 0, 0]);
    default:
      return UNCOUNTED.includes(key) ? 0 : undefined;
  }
}

/** The machine does so before its next call. */
function collectStacks(m: Machine): boolean {
  m.setRegister(COLLECT_AT, m.register(HEAP_BASE));
  m.interrupt();
  return true;
}

function collectAll(m: Machine): boolean {
  const { core, platform } = m.runtime;
  const start = platform.now();
  fullCollections(m).requests++;
  if (start < fullCollections(m).notBefore) return true;
  core.sweepClauses();
  core.collectSymbols();
  platform.collectGarbage();
  fullCollections(m).notBefore = start + (platform.now() - start) / COLLECTION_SHARE;
  return collectStacks(m);
}

export const memory = [
  det('garbage_collect', 0, collectStacks),
  det('trim_stacks', 0, collectStacks),
  det('garbage_collect_atoms', 0, collectAll),
  det('garbage_collect_clauses', 0, collectAll),
  det('trim_heap', 0, collectAll),
];
