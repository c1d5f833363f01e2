/** XML and HTML. */
import {
  arg,
  atomicText,
  compound,
  deref,
  hasFunctor,
  listItems,
  solve,
  Str,
  Var,
  type Compound,
  type Machine,
  type Task,
  type Term,
} from '../../../../lib/foreign.ts';
import { elementPosition } from '../../../markup/index.ts';
import { Lines, START, type Position } from '../lines.ts';
import { Malformed, type Content } from '../content.ts';
import { SpotLocator, stepsTo, type Spot } from '../spots.ts';
import { readPlainXml } from './plain-xml.ts';
import { mustBeWellFormed } from './well-formed.ts';

function elementsIn(nodes: Term): Compound[] {
  return listItems(nodes)!.filter((node) => hasFunctor(node, 'element', 3));
}

function spotsOf(nodes: Term): Spot[] {
  const spots: Spot[] = [];
  const pending: Spot[] = [{ term: nodes, parent: undefined, step: '', at: START }];
  for (let parent = pending.pop(); parent !== undefined; parent = pending.pop()) {
    spots.push(parent);
    const isElement = hasFunctor(parent.term, 'element', 3);
    const elements = elementsIn(isElement ? arg(parent.term as Compound, 2) : parent.term);
    const counts = new Map<string, number>();
    const children = elements.map((term): Spot => {
      const name = atomicText(arg(term, 0))!;
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      const step = isElement ? `${name}[${count}]` : name;
      return { term, parent, step, at: elementPosition(term) ?? START };
    });
    for (const child of children.reverse()) pending.push(child);
  }
  return spots;
}

/** Calls a reader of library(validate), which answers `fault(Text, Line, Column)` for bad input. */
function* readInProlog(m: Machine, reader: string, lines: Lines, name: string): Task<Term> {
  const result = new Var();
  const goal = compound('read_text', reader, new Str(lines.text), name, result);
  yield* solve(goal, m.runtime.module('validate'));
  const answer = deref(result);
  if (!hasFunctor(answer, 'fault', 3)) return answer;
  const [line, column] = [Number(arg(answer, 1)), Number(arg(answer, 2))];
  const position = column < 0 ? lines.startOf(line) : { line, column: column + 1 };
  throw new Malformed(atomicText(arg(answer, 0))!, position);
}

/** A DOCTYPE's start, its reference to a DTD file, and its end if it has no declarations. */
const DOCTYPE = /(<!DOCTYPE\s+[^\s[>]+)((?:[^"'[>]|"[^"]*"|'[^']*')*)(>?)/;

/** A DTD that cannot be found is done without. Its name is blanked, which moves nothing. */
export function* readXml(m: Machine, reader: string, lines: Lines, name: string): Task<Term> {
  mustBeWellFormed(lines);
  try {
    return yield* readInProlog(m, reader, lines, name);
  } catch (error) {
    if (!(error instanceof Malformed && /^(file|DTD) .* does not exist$/.test(error.message)))
      throw error;
  }
  const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');
  const text = lines.text.replace(DOCTYPE, (whole, start: string, file: string, end: string) =>
    end === '' ? start + blanked(file) : blanked(whole),
  );
  return yield* readInProlog(m, reader, new Lines(text), name);
}

export function* readMarkup(
  m: Machine,
  kind: 'xml' | 'html',
  lines: Lines,
  path: string,
): Task<Content> {
  const nodes =
    kind === 'html'
      ? yield* readInProlog(m, kind, lines, path)
      : (readPlainXml(lines, path) ?? (yield* readXml(m, kind, lines, path)));
  const locator = new SpotLocator(
    () => spotsOf(nodes),
    (spot) => {
      const { line, column } = spot.at as Position;
      return { line, column, path: `/${stepsTo(spot).join('/')}` };
    },
  );
  return { documents: [compound(kind, nodes)], locator };
}
