/** JSON-LD from a Prolog stream, under the options of the other readers. */
import {
  printMessage,
  type InputStream,
  type Machine,
  type Options,
  type Task,
} from '../../../lib/foreign.ts';
import { answerOptions, faultIn, type Builder } from '../turtle/reading.ts';
import { RdfSyntaxError } from '../turtle/tokens.ts';
import { readJsonLd } from './reading.ts';

/** A fault is always thrown, since no part of the document can be read without the rest. */
export function* readJsonLdStream<Node>(
  m: Machine,
  input: InputStream,
  options: Options,
  builder: Builder<Node>,
): Task<boolean> {
  let text = '';
  for (let chunk = input.readChunk(); chunk !== ''; chunk = input.readChunk()) text += chunk;
  const base = options.text('base_uri') ?? '';
  const dropped: RdfSyntaxError[] = [];
  const warn = (problem: RdfSyntaxError): void => {
    if (options.atom('on_error') === 'error') throw problem;
    dropped.push(problem);
  };
  try {
    const { prefixes } = yield* readJsonLd(m, text.replace(/^\ufeff/, ''), base, {
      ...builder,
      warn,
    });
    for (const each of dropped) yield* printMessage(m, 'warning', faultIn(input, each, 0).ball);
    return answerOptions(m, options, { prefixes: new Map(prefixes), base }, dropped.length);
  } catch (error) {
    throw error instanceof RdfSyntaxError ? faultIn(input, error, 0) : error;
  }
}
