/** The use of memory, and collecting on request. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import {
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
import { Float, type Term } from '../../terms/types.ts';

/** These count parts that SWI-Prolog has, and that Hornbeam has no like of or does not count. */
const UNCOUNTED =
  `agc_gained agc_time atom_space c_stack cgc cgc_gained cgc_time codes functor_space
  global_shifts local_shifts shift_time table_space_used thread_cputime trail_shifts`.split(/\s+/);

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
      return core.symbolCollections;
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
    case 'gctime':
      return new Float(collector.milliseconds / 1000);
    case 'atom_garbage_collection':
      return list([core.symbolCollections, 0, 0]);
    case 'clause_garbage_collection':
    case 'stack_shifts':
      return list([0, 0, 0]);
    default:
      return UNCOUNTED.includes(key) ? 0 : undefined;
  }
}

/** The machine collects before its next goal. */
function request(name: string, ask: (m: Machine) => void): Builtin {
  return det(name, 0, (m) => {
    ask(m);
    m.interrupt();
    return true;
  });
}

function collectStacks(m: Machine): void {
  m.runtime.collector.isRequested = true;
}

export const memory = [
  request('garbage_collect', collectStacks),
  request('trim_stacks', collectStacks),
  request('garbage_collect_atoms', (m) => m.core.collectSymbolsSoon()),
  request('garbage_collect_clauses', (m) => m.core.sweepClausesSoon()),
  request('trim_heap', (m) => m.core.sweepClausesSoon()),
];
