/** Spreads files over threads. Each loads the rules, then takes the next file that is free. */
import type { Worker } from 'node:worker_threads';
import type { Input, Tally } from '../../../interop/validate/index.ts';
import type { Checker } from '../../api/validator/checker.ts';
import { Progress } from './progress.ts';
import type { Plan, Project } from './project.ts';
import { loadChecker, type Setup } from './setups.ts';
import { messageOf } from './system.ts';

/** The places in `counters`. */
const [TAKEN, DONE, STOPPED] = [0, 1, 2];

interface Outcome {
  readonly tallies: Tally[];
  readonly failure?: { readonly index: number; readonly message: string };
}

const threads = (): typeof import('node:worker_threads') =>
  process.getBuiltinModule('node:worker_threads');

/** One thread's share of a plan. */
class Job {
  private readonly plan: Plan;
  private readonly counters: Int32Array;
  private readonly checkers: Checker[];
  private readonly tallies: Tally[];
  private file = '';

  constructor(plan: Plan, counters: Int32Array, load: (setup: Setup) => Checker) {
    this.plan = plan;
    this.counters = counters;
    this.checkers = plan.setups.map((setup) => load(setup));
    this.tallies = this.checkers.map((checker) => checker.begin(plan.inputs));
  }

  get state(): string {
    const counts = this.tallies.flatMap(({ checks }) => [...checks.values()]);
    const checks = counts.reduce((sum, count) => sum + count, 0).toLocaleString('en');
    const done = Atomics.load(this.counters, DONE);
    return `${done} of ${this.plan.tasks.length} files, ${checks} checks: ${this.file}`;
  }

  async work(progress?: Progress): Promise<Outcome> {
    const { counters, tallies } = this;
    while (Atomics.load(counters, STOPPED) === 0) {
      const index = Atomics.add(counters, TAKEN, 1);
      const task = this.plan.tasks[index];
      if (task === undefined) break;
      const checker = this.checkers[task.setup]!;
      this.file = task.input.file;
      try {
        progress?.update();
        // In a large file, only the asynchronous way lets the timer of the progress line run.
        if (progress === undefined) checker.check(task.input);
        else await checker.checkAsync(task.input);
      } catch (exception) {
        Atomics.store(counters, STOPPED, 1);
        return { tallies, failure: { index, message: messageOf(exception) } };
      }
      Atomics.add(counters, DONE, 1);
    }
    return { tallies };
  }
}

/** Does the work of a thread that `checkAll` started. False on the main thread. */
export async function serveAsWorker(): Promise<boolean> {
  const { parentPort, workerData } = threads();
  const early = (workerData as { setups?: Setup[] } | null)?.setups;
  if (early === undefined) return false;
  // The main thread has shown what loading prints.
  const load = (setup: Setup): Checker => loadChecker(setup, true);
  const loaded = early.map(load);
  const [plan, counters] = await new Promise<[Plan, Int32Array]>((resolve) =>
    parentPort!.once('message', resolve),
  );
  const job = new Job(plan, counters, (setup) => loaded.shift() ?? load(setup));
  parentPort!.postMessage(await job.work());
  return true;
}

/** A thread, which waits for its plan. Without a project the one set-up is known, and loads meanwhile. */
function startWorker(project: Project): { worker: Worker; outcome: Promise<Outcome> } {
  const worker = new (threads().Worker)(process.argv[1]!, {
    argv: ['validate'],
    workerData: { setups: project.config ? [] : [project.setupFor([])] },
  });
  const outcome = new Promise<Outcome>((resolve, reject) => {
    worker.once('message', resolve).once('error', reject);
    worker.once('exit', (status) => reject(new Error(`a thread ended with status ${status}`)));
  });
  // Nothing waits for a thread that turns out not to be needed.
  outcome.catch(() => {});
  return { worker, outcome };
}

/** The files that were checked, and the tallies of all threads. */
export async function checkAll(project: Project): Promise<[Input[], Tally[]]> {
  const { jobs } = project.request;
  // One thread starts while the rules load and the files are listed. Their number limits the others.
  const workers = jobs > 1 ? [startWorker(project)] : [];
  let progress: Progress | undefined;
  try {
    const plan = await project.plan();
    const counters = new Int32Array(new SharedArrayBuffer(12));
    const others = plan.tasks.slice(1, jobs).map((_, i) => {
      const { worker, outcome } = (workers[i] ??= startWorker(project));
      worker.postMessage([plan, counters]);
      return outcome;
    });
    const job = new Job(plan, counters, (setup) => project.checkerFor(setup));
    progress = Progress.onTerminal(() => job.state);
    const outcomes = await Promise.all([job.work(progress), ...others]);
    // Files are taken in order, so the earliest failure is the one that a single thread meets.
    const failures = outcomes.flatMap(({ failure }) => failure ?? []);
    if (failures.length > 0)
      throw new Error(failures.sort((a, b) => a.index - b.index)[0]!.message);
    return [plan.tasks.map(({ input }) => input), outcomes.flatMap(({ tallies }) => tallies)];
  } finally {
    progress?.end();
    for (const { worker } of workers) void worker.terminate();
  }
}
