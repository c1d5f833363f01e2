/** Spreads files over threads. Each loads the rules, then takes the next file that is free. */
import {
  STANDARD_INPUT,
  type Input,
  type Tally,
  type ValidationInput,
} from '../../../interop/validate/index.ts';
import { Prolog } from '../../api/prolog.ts';
import { writeTo } from '../../platform/node/index.ts';
import { Checker } from '../../api/validator/checker.ts';
import type { Request } from './arguments.ts';

/** The places in `Plan.counters`. */
const [TAKEN, DONE, STOPPED] = [0, 1, 2];
const PROGRESS_MILLISECONDS = 100;

interface Plan {
  readonly inputs: Input[];
  /** Those of this shard. */
  readonly own: Input[];
  readonly counters: Int32Array;
}

interface Outcome {
  readonly tally: Tally;
  readonly failure?: { readonly index: number; readonly message: string };
}

const threads = (): typeof import('node:worker_threads') =>
  process.getBuiltinModule('node:worker_threads');

export const messageOf = (exception: unknown): string =>
  exception instanceof Error ? exception.message : String(exception);

/** What rules print goes to standard error, so that standard output is the report alone. */
export function loadChecker({ options, fetchesContexts }: Request, isQuiet = false): Checker {
  const print = (text: string): unknown => isQuiet || writeTo('stderr', text);
  const permissions = { read: true, write: true, network: true, process: true };
  const prolog = new Prolog({ stdin: '', stdout: print, stderr: print, permissions });
  prolog.once('set_prolog_flag(verbose, silent)');
  // Rules may use the network, but a data file alone must not make the command do so.
  prolog.once(`create_prolog_flag(json_ld_fetch, ${fetchesContexts}, [])`);
  const checker = new Checker(prolog, options);
  isQuiet = false;
  return checker;
}

function work(checker: Checker, { inputs, own, counters }: Plan, afterEach?: () => void): Outcome {
  const tally = checker.begin(inputs);
  while (Atomics.load(counters, STOPPED) === 0) {
    const index = Atomics.add(counters, TAKEN, 1);
    if (index >= own.length) break;
    try {
      checker.check(own[index]!);
    } catch (exception) {
      Atomics.store(counters, STOPPED, 1);
      return { tally, failure: { index, message: messageOf(exception) } };
    }
    Atomics.add(counters, DONE, 1);
    afterEach?.();
  }
  return { tally };
}

/** Does the work of a thread that `checkAll` started. False on the main thread. */
export async function serveAsWorker(): Promise<boolean> {
  const { parentPort, workerData } = threads();
  const request = (workerData as { validation?: Request } | null)?.validation;
  if (request === undefined) return false;
  // The main thread has shown what loading prints.
  const checker = loadChecker(request, true);
  const plan = await new Promise<Plan>((resolve) => parentPort!.once('message', resolve));
  parentPort!.postMessage(work(checker, plan));
  return true;
}

/** Starts a thread, which loads the rules and then waits for its plan. */
function startWorker(request: Request): (plan: Plan) => Promise<Outcome> {
  const worker = new (threads().Worker)(process.argv[1]!, {
    argv: ['validate'],
    workerData: { validation: request },
  });
  const outcome = new Promise<Outcome>((resolve, reject) => {
    worker.once('message', resolve).once('error', reject);
    worker.once('exit', (status) => reject(new Error(`a thread ended with status ${status}`)));
  });
  // Nothing waits for a thread that turns out not to be needed.
  outcome.catch(() => {});
  return (plan) => {
    worker.postMessage(plan);
    return outcome;
  };
}

/** A count on the terminal's last line, for a run that takes a noticeable time. */
function progress({ own, counters }: Plan): { update: () => void; clear: () => void } | undefined {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined;
  let due = performance.now() + PROGRESS_MILLISECONDS;
  return {
    update() {
      if (performance.now() < due) return;
      due = performance.now() + PROGRESS_MILLISECONDS;
      writeTo('stderr', `\x1b[K${Atomics.load(counters, DONE)} of ${own.length} files\r`);
    },
    clear: () => writeTo('stderr', '\x1b[K'),
  };
}

async function withStandardInput({ paths, stdinName }: Request): Promise<ValidationInput[]> {
  if (!paths.includes(STANDARD_INPUT)) return paths;
  const content = await process.getBuiltinModule('node:stream/consumers').buffer(process.stdin);
  const others = paths.filter((path) => path !== STANDARD_INPUT);
  return [...others, { file: stdinName ?? STANDARD_INPUT, content }];
}

/** The files of the shard, and the tally of each thread. */
export async function checkAll(request: Request): Promise<[Input[], Tally[]]> {
  const { jobs, shard } = request;
  // One thread starts while the rules load and the files are listed. Their number limits the others.
  const first = jobs > 1 ? [startWorker(request)] : [];
  const checker = loadChecker(request);
  const inputs = checker.list([
    ...(await withStandardInput(request)),
    ...request.endpoints.map((endpoint) => ({ endpoint })),
  ]);
  const own = inputs.filter((_, i) => i % shard.count === shard.index - 1);
  const plan = { inputs, own, counters: new Int32Array(new SharedArrayBuffer(12)) };
  const workers = own.slice(1, jobs).map((_, i) => (first[i] ?? startWorker(request))(plan));
  const meter = progress(plan);
  const timer = meter && setInterval(meter.update, PROGRESS_MILLISECONDS);
  try {
    const outcomes = [work(checker, plan, meter?.update), ...(await Promise.all(workers))];
    // Files are taken in order, so the earliest failure is the one that a single thread meets.
    const failures = outcomes.flatMap(({ failure }) => failure ?? []);
    if (failures.length > 0)
      throw new Error(failures.sort((a, b) => a.index - b.index)[0]!.message);
    return [own, outcomes.map(({ tally }) => tally)];
  } finally {
    clearInterval(timer);
    meter?.clear();
  }
}
