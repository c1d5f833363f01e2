/** The images of our libraries: the build has the command make them, and the command reads them. */
import { existsSync, readFileSync } from 'node:fs';
import { sources } from '#library';
import { createRuntime } from '../api/create-runtime.ts';
import { ruleTerm } from '../builtins/program/database.ts';
import type { Clause } from '../engine/database/clause.ts';
import { Machine } from '../engine/machine/machine.ts';
import { runTaskNow, type Task } from '../engine/machine/task.ts';
import { writeClauses } from '../loader/images/clauses.ts';
import { libraryImages, STEP } from '../loader/images/library.ts';
import { loadPath } from '../loader/load.ts';
import { messageCounts } from '../loader/messages.ts';
import {
  sourcePlace,
  sources as loaded,
  type Load,
  type Place,
  type Source,
} from '../loader/sources.ts';
import { runDirective } from '../loader/terms.ts';
import { HOME } from '../platform/host.ts';
import { nodePlatform, writeTo } from '../platform/node/index.ts';
import { ImageWriter, type Image } from '../terms/image.ts';
import { hasFunctor, NIL, type Term } from '../terms/types.ts';

class Recorder {
  readonly image = new ImageWriter();
  private readonly seen = new Set<Clause>();

  /** What a directive adds is left out, since it runs again when the image loads. */
  *directive(m: Machine, load: Load, goal: Term): Task<void> {
    if (hasFunctor(goal, 'include', 1)) return yield* runDirective(m, load, goal);
    this.addClauses(m, load.source);
    this.placed(STEP.directive, sourcePlace(m)!, () => this.image.term(goal));
    yield* runDirective(m, load, goal);
    for (const clause of load.source.ownClauses(m)) this.seen.add(clause);
  }

  finish(m: Machine, source: Source): Image {
    const { image } = this;
    this.addClauses(m, source);
    for (const [file, { place }] of source.includes)
      this.placed(STEP.include, place!, () => image.text(file));
    return { texts: image.texts, words: image.words };
  }

  private placed(step: number, { file, line }: Place, write: () => void): void {
    const { image } = this;
    image.word(step);
    image.section(() => {
      image.text(file);
      image.word(line);
      write();
    });
  }

  private addClauses(m: Machine, source: Source): void {
    const { image, seen } = this;
    for (const predicate of source.predicates) {
      const added = predicate
        .visibleClauses(m)
        .filter((clause) => clause.origin?.owner === source.file && !seen.has(clause));
      if (added.length === 0) continue;
      for (const clause of added) seen.add(clause);
      image.word(predicate.properties.has('non_terminal') ? STEP.grammarRules : STEP.clauses);
      image.section(() => {
        image.text(predicate.module.name);
        image.functor(predicate.functor);
        writeClauses(image, added, (clause) => ruleTerm(clause, []));
      });
    }
  }
}

/** Each library has an instance of its own, so that only those that it asks for can expand its clauses. */
function record(path: string, imageOf: (path: string) => Image | undefined): Image {
  const m = new Machine(createRuntime(nodePlatform, {}));
  libraryImages(m).imageOf = imageOf;
  const recorder = new Recorder();
  const file = `${HOME}/${path}`;
  const aroundDirective = recorder.directive.bind(recorder);
  runTaskNow(m, loadPath(m, file, m.runtime.user, { imports: NIL, aroundDirective }));
  const { error, warning } = messageCounts(m);
  if (error + warning > 0) throw new Error('it does not load without a message');
  return recorder.finish(m, loaded(m).get(file)!);
}

/** Prints the pairs of path and image as JSON. A library that does not load is left to its source. */
export function printLibraryImages(): number {
  const images = new Map<string, Image | undefined>();
  const imageOf = (path: string): Image | undefined => {
    if (images.has(path) || !/^:- module\(/m.test(sources.get(path) ?? '')) return images.get(path);
    // Until it is made, the library and those in a cycle with it read its source.
    images.set(path, undefined);
    try {
      images.set(path, record(path, imageOf));
    } catch (exception) {
      writeTo('stderr', `${path} has no image: ${String(exception)}\n`);
    }
    return images.get(path);
  };
  const paths = [...sources.keys()].filter((path) => path.endsWith('.pl') && imageOf(path));
  writeTo('stdout', JSON.stringify(paths.map((path) => [path, images.get(path)])));
  return 0;
}

/** It takes a third of the time of the `require` that the API needs for the sake of bundlers. */
export function readLibraryImage(path: string): Image | undefined {
  const file = `${__dirname}/images/${path}.json`;
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Image) : undefined;
}
