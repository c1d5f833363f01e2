/** `hornbeam validate`. */
import { writeTo } from '../../platform/node/index.ts';
import { printableStart, formatReport, reportOf } from '../../../interop/validate/index.ts';
import { readRequest, USAGE } from './arguments.ts';
import { checkAll, messageOf, serveAsWorker } from './jobs.ts';

/** Gives the exit status. */
export async function run(words: string[]): Promise<number> {
  try {
    if (await serveAsWorker()) return 0;
    const request = readRequest(words);
    if (request === undefined) {
      writeTo('stdout', USAGE);
      return 0;
    }
    const report = reportOf(...(await checkAll(request)));
    print(formatReport(report, request.format));
    return report.summary.errors > 0 ? 1 : 0;
  } catch (exception) {
    const lines = messageOf(exception).split('\n').map(printableStart);
    writeTo('stderr', `hornbeam validate: ${lines.join('\n')}\n`);
    return 2;
  }
}

function print(text: string): void {
  try {
    writeTo('stdout', text);
  } catch (error) {
    // A reader such as `head` may have seen enough.
    if ((error as { code?: string }).code !== 'EPIPE') throw error;
  }
}
