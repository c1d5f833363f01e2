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
import { bindNamespaces, elementPosition, type Namespaces } from '../../../markup/index.ts';
import { Lines, START, type Position } from '../lines.ts';
import { Malformed, NOWHERE, type Content } from '../content.ts';
import { SpotLocator, stepsTo, type Spot } from '../spots.ts';
import { readPlainXml } from './plain-xml.ts';
import { judgeXml, type Verdict } from './strict-xml.ts';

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
function parsable(lines: Lines, { isDtdMissing }: Verdict): Lines {
  if (!isDtdMissing) return lines;
  const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');
  return new Lines(
    lines.text.replace(DOCTYPE, (whole, start: string, file: string, end: string) =>
      end === '' ? start + blanked(file) : blanked(whole),
    ),
  );
}

/** What a reader of library(validate) makes of well-formed XML that fits its own declarations. */
export function* readXml(m: Machine, reader: string, lines: Lines, name: string): Task<Term> {
  const verdict = judgeXml(m.runtime.host, lines, undefined);
  const fault = verdict.problems.find(({ severity }) => severity === 'error');
  if (fault !== undefined) throw new Malformed(fault.message, fault.position);
  if (verdict.unknownEntity !== undefined) throw verdict.unknownEntity;
  return yield* readInProlog(m, reader, parsable(lines, verdict), name);
}

function treeContent(kind: 'xml' | 'html', nodes: Term): Content {
  const locator = new SpotLocator(
    () => spotsOf(nodes),
    (spot) => {
      const { line, column } = spot.at as Position;
      return { line, column, path: `/${stepsTo(spot).join('/')}` };
    },
  );
  return { documents: [compound(kind, nodes)], locator };
}

export function* readHtml(m: Machine, { text }: Lines): Task<Content> {
  return treeContent('html', yield* readInProlog(m, 'html', new Lines(text.trimEnd()), ''));
}

/** Our parser has the entities of XHTML, and of any DTD that a catalog gives it. */
function* treeOf(m: Machine, lines: Lines, verdict: Verdict, path: string): Task<Term> {
  const { unknownEntity } = verdict;
  if (unknownEntity === undefined)
    return yield* readInProlog(m, 'xml', parsable(lines, verdict), path);
  try {
    return yield* readInProlog(m, 'faultless_xml', lines, path);
  } catch (error) {
    throw error instanceof Malformed ? unknownEntity : error;
  }
}

/** `path` is where the document is on disk, if it is. */
export function* readXmlDocument(
  m: Machine,
  lines: Lines,
  path: string | undefined,
): Task<Content & { names?: Map<string, Namespaces> }> {
  const plain = readPlainXml(lines, path ?? '');
  const names = plain === undefined ? undefined : bindNamespaces(plain);
  if (names !== undefined) return Object.assign(treeContent('xml', plain!), { names });
  const verdict = judgeXml(m.runtime.host, lines, path);
  const { problems } = verdict;
  // Our parser would bend an invalid document to fit its DTD.
  if (problems.some(({ severity }) => severity === 'error'))
    return { documents: [], locator: NOWHERE, problems };
  const nodes = plain ?? (yield* treeOf(m, lines, verdict, path ?? ''));
  return { ...treeContent('xml', nodes), names: bindNamespaces(nodes) ?? new Map(), problems };
}
