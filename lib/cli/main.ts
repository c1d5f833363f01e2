/** The `hornbeam` command. */
import { version } from '#library';
import type { Tier } from '../engine/machine/runtime.ts';
import { createRuntime } from '../api/create-runtime.ts';
import { Machine } from '../engine/machine/machine.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { runTaskNow } from '../engine/machine/task.ts';
import { stopMachines } from '../engine/scheduler/closing.ts';
import { libraryImages } from '../loader/images/library.ts';
import { messageText } from '../loader/messages.ts';
import { show } from '../loader/messages/wording.ts';
import { writeTo } from '../platform/node/index.ts';
import { Stream } from '../streams/stream.ts';
import { Halt, toThrown } from '../terms/errors.ts';
import { arg, hasFunctor, type Term } from '../terms/types.ts';
import { readArguments, USAGE, UsageError } from './arguments.ts';
import { printLibraryImages, readLibraryImage } from './library-images.ts';
import { commandPlatform } from './platform.ts';
import { runProgram } from './run.ts';
import { runOnTau } from './tau.ts';
import { SUBCOMMANDS } from './subcommands.ts';

const EVERYTHING = { read: true, write: true, network: true, listen: true, process: true };

function failureText(runtime: Runtime, ball: Term): string {
  const formal = hasFunctor(ball, 'error', 2) ? arg(ball, 0) : undefined;
  const stream = hasFunctor(formal, 'io_error', 2) ? arg(formal, 1) : undefined;
  const file = stream instanceof Stream && stream.fileName ? `${stream.fileName}: ` : '';
  try {
    const m = new Machine(runtime);
    return file + runTaskNow(m, messageText(m, ball));
  } catch {
    return file + show({ runtime }, ball);
  }
}

/** The last resort, for what print_message/2 itself could not report. */
function complain(runtime: Runtime, exception: unknown): number {
  writeTo('stderr', `ERROR: ${failureText(runtime, toThrown(exception).ball)}\n`);
  return 2;
}

async function main(words: string[]): Promise<number> {
  if (process.env.HORNBEAM_IMAGES === 'print') return printLibraryImages();
  const subcommand = SUBCOMMANDS.get(words[0] ?? '');
  if (subcommand !== undefined) return subcommand.run(words.slice(1));
  const [invocation, argv] = readArguments(words);
  if (invocation.request !== undefined) {
    writeTo('stdout', invocation.request === 'help' ? USAGE : `Hornbeam ${version}\n`);
    return 0;
  }
  if (invocation.engine === 'tau') return runOnTau(invocation, argv, EVERYTHING);
  const runtime = createRuntime(
    commandPlatform,
    EVERYTHING,
    invocation.flags.get('tier') as Tier | undefined,
  );
  libraryImages({ runtime }).imageOf = readLibraryImage;
  runtime.streams.deferOutput();
  let status = await runProgram(runtime, invocation, argv).catch((exception: unknown) =>
    exception instanceof Halt ? exception.status : complain(runtime, exception),
  );
  stopMachines(runtime);
  for (const failure of runtime.streams.closeAll()) {
    complain(runtime, failure);
    status ||= 1;
  }
  return status;
}

function abandon(exception: unknown): never {
  const hint = exception instanceof UsageError ? ' (see hornbeam --help)' : '';
  writeTo(
    'stderr',
    `hornbeam: ${exception instanceof Error ? exception.message : String(exception)}${hint}\n`,
  );
  process.exit(exception instanceof UsageError ? 1 : 2);
}

process.on('uncaughtException', abandon);
main(process.argv.slice(2)).then((status) => process.exit(status), abandon);
