/**
 * The image of one of our own libraries: its directives and clauses, read and expanded by the
 * build. Loading it runs the directives and adds the clauses, in their order.
 */
import { imageOf } from '#library';
import type { Machine } from '../../engine/machine/machine.ts';
import { transientState } from '../../engine/machine/state.ts';
import type { Task } from '../../engine/machine/task.ts';
import { HOME } from '../../platform/host.ts';
import { ByteInput } from '../../streams/input.ts';
import { ImageReader, type Image } from '../../terms/image.ts';
import { compound } from '../../terms/types.ts';
import { addClause, takeOver } from '../clauses.ts';
import { errorBall, reportError } from '../report.ts';
import type { Load, Reading, ReadSettings } from '../sources.ts';
import { runDirective } from '../terms.ts';
import { deferClauses, readClauses } from './clauses.ts';

/** The word that starts each step. `lib/cli/library-images.ts` writes them. */
export const STEP = { directive: 0, include: 1, clauses: 2, grammarRules: 3 };

const NO_TEXT = {
  column: 0,
  charCount: 0,
  variables: new Map(),
  layout: undefined,
  comments: undefined,
};

/** The command has its own way to the images, and the build supplies those that it has made so far. */
export const libraryImages = transientState(() => ({ imageOf }));

/** Undefined if the source is to be read, as it is for the style checks of the access level `system`. */
export function libraryImage(m: Machine, file: string, settings: ReadSettings): Image | undefined {
  return settings.moduleName === undefined && m.runtime.flags.get('access_level') !== 'system'
    ? libraryImages(m).imageOf(file.slice(HOME.length + 1))
    : undefined;
}

function* replayClauses(m: Machine, load: Load, image: ImageReader, step: number): Task<void> {
  const predicate = yield* takeOver(m, m.runtime.module(image.text()), image.functor());
  const { builtin, isDynamic, module } = predicate;
  if (builtin === undefined && !isDynamic && predicate.clauses.size === 0)
    deferClauses(image, predicate);
  else
    for (const [term, origin, line] of readClauses(image)) {
      const clause = yield* addClause(m, load, compound(':', module.name, term), true);
      Object.assign(clause, { origin, line });
    }
  if (step === STEP.grammarRules) predicate.properties.add('non_terminal');
  load.source.predicates.add(predicate);
}

export function* replayLibrary(m: Machine, load: Load, library: Image): Task<void> {
  const image = new ImageReader(library);
  const { source, readings } = load;
  const { file: owner } = source;
  const opening: Reading = {
    stream: new ByteInput({}),
    origin: { file: owner, owner },
    conditions: [],
    current: undefined,
  };
  readings.push(opening);
  try {
    while (image.hasMore && load.refusal === undefined) {
      const step = image.word();
      const rest = image.section();
      try {
        if (step >= STEP.clauses) {
          yield* replayClauses(m, load, rest, step);
          continue;
        }
        const file = rest.text();
        const line = rest.word();
        if (step === STEP.include) {
          source.includes.set(rest.text(), { modified: 0, place: { file, line } });
          continue;
        }
        const term = rest.term();
        const current = { ...NO_TEXT, term, line };
        readings[0] = { ...opening, origin: { file, owner }, current };
        yield* runDirective(m, load, term);
      } catch (exception) {
        yield* reportError(m, errorBall(exception));
      }
    }
  } finally {
    readings.pop();
  }
}
