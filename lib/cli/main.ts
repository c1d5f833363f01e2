/** The `hornbeam` command. */
import { createRuntime } from '../api/create-runtime.ts';
import { Query } from '../engine/query.ts';
import type { Tier } from '../engine/runtime.ts';
import { nodePlatform } from '../platform/node.ts';
import { parseTerm } from '../syntax/reader.ts';
import { termText } from '../syntax/writer.ts';
import { Halt, Thrown } from '../terms/errors.ts';
import { compound, type Term } from '../terms/types.ts';

async function main(words: string[]): Promise<number> {
  const files: string[] = [];
  const goals: string[] = [];
  let tier: Tier | undefined;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '-g') goals.push(words.shift()!);
    else if (word === '-t') words.shift();
    else if (word.startsWith('--tier=')) tier = word.slice('--tier='.length) as Tier;
    else if (word !== '-q') files.push(word);
  }
  const runtime = createRuntime(
    nodePlatform,
    { read: true, write: true, network: true, process: true },
    tier,
  );
  const run = (goal: Term): Promise<boolean> => new Query(runtime, goal).nextAsync();
  try {
    for (const file of files) await run(compound('consult', file));
    for (const goal of goals) if (!(await run(parseTerm(goal, runtime.user).term))) return 1;
    return 0;
  } catch (thrown) {
    if (thrown instanceof Halt) return thrown.status;
    if (!(thrown instanceof Thrown)) throw thrown;
    runtime.streams.userError.write(
      `ERROR: ${termText(thrown.ball, { operators: runtime.user.operators, quoted: true })}\n`,
    );
    return 2;
  } finally {
    runtime.streams.flushStandard();
  }
}

void main(process.argv.slice(2)).then((status) => process.exit(status));
