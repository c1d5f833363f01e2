/** `dialect(whatwg)`: the tree that a browser builds, through parse5. */
import type { DefaultTreeAdapterTypes as Dom } from 'parse5';
import {
  arg,
  compound,
  domainError,
  errorIn,
  latin1Text,
  list,
  mustBeText,
  Str,
  Var,
  type Compound,
  type InputStream,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { decodeAll, encodingLabelled, encodingOfStart, PROLOGUE_LENGTH } from './input/decoding.ts';
import { codePoints, type Place } from './input/source.ts';
import { isStringType, mustBeEncodingLabel, mustBeLimit, mustBeTruth, oneOf } from './options.ts';
import { trim } from './parser/nesting.ts';
import { SPACE_MODES } from './settings.ts';
import { TreeBuilder } from './tree.ts';

/** Each tag may search all the open elements, so the time grows with the square of the depth. */
const DEFAULT_MAX_DEPTH = 10_000;
const ELEMENTS_PER_POLL = 1024;
/** Options that need the DTD-driven parser. */
const REFUSED = new Set(['call', 'parse', 'dtd', 'doctype', 'entity', 'content_length']);

/** The encoding that a `<meta>` near the start declares. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const start = latin1Text(bytes.subarray(0, 4 * PROLOGUE_LENGTH)).replace(/<!--[^]*?-->/g, '');
  for (const [tag] of start.matchAll(/<meta[\s/][^>]*/gi)) {
    const isDeclaration =
      /http-equiv\s*=\s*["']?content-type/i.test(tag) || !/\scontent\s*=/i.test(tag);
    const label = /charset\s*=\s*["']?\s*([\w:.-]+)/i.exec(tag)?.[1];
    const encoding = isDeclaration && label !== undefined ? encodingLabelled(label) : undefined;
    if (encoding === 'latin1') return 'windows-1252';
    if (encoding !== undefined) return encoding.startsWith('utf-16') ? 'utf-8' : encoding;
  }
  return undefined;
}

function textOfPage(stream: InputStream, requested: string | undefined): string {
  if (stream.encoding !== 'octet') return stream.readAll().replace(/^\ufeff/, '');
  const bytes = stream.readAllBytes();
  const [encoding, mark] = encodingOfStart(bytes) ?? [
    requested ?? declaredCharset(bytes) ?? 'utf-8',
    0,
  ];
  return decodeAll(bytes.subarray(mark), encoding);
}

function parsePage(m: Machine, text: string, maxDepth: number, hasPlaces: boolean): Dom.Document {
  const { parse, defaultTreeAdapter } = packages.parse5();
  let depth = 0;
  let count = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++count % ELEMENTS_PER_POLL === 0) m.poll();
      if (++depth > maxDepth)
        throw errorIn(compound('limit_exceeded', 'max_depth', maxDepth), new Var());
    },
    onItemPop(): void {
      depth--;
    },
  };
  return parse(text, { treeAdapter, scriptingEnabled: false, sourceCodeLocationInfo: hasPlaces });
}

/** Places by line and character, where parse5 counts UTF-16 units. */
function placer(
  text: string,
  file: string | undefined,
): (element: Dom.Element, outer: Place) => Place {
  const hasPairs = codePoints(text) !== text.length;
  let last = { offset: 0, line: 1, column: 0 };
  return ({ sourceCodeLocation: at }, outer) => {
    if (!at) return outer;
    const { startOffset: offset, startLine: line, startCol } = at;
    const from =
      line === last.line && offset >= last.offset
        ? last
        : { offset: offset - startCol + 1, column: 0 };
    const column = hasPairs
      ? from.column + codePoints(text.slice(from.offset, offset))
      : startCol - 1;
    last = { offset, line, column };
    return { file, line, column };
  };
}

export function loadAsBrowser(m: Machine, stream: InputStream, options: Compound[]): Term {
  const refused = options.find((option) => REFUSED.has(option.functor.name));
  if (refused !== undefined) throw domainError('whatwg_option', refused);
  const read = <Value>(name: string, check: (term: Term) => Value): Value | undefined => {
    const option = options.find(({ functor }) => functor.name === name && functor.arity === 1);
    return option && check(arg(option, 0));
  };
  const represent = (name: string): ((text: string) => Term) =>
    read(name, isStringType) ? (text) => new Str(text) : (text) => text;
  const [textTerm, valueTerm] = [represent('cdata'), represent('attribute_value')];
  const space = read('space', (term) => oneOf(term, SPACE_MODES, 'space')) ?? 'preserve';
  const hasPlaces = read('positions', mustBeTruth) ?? false;
  const file = read('file', mustBeText) ?? stream.fileName;
  const text = textOfPage(stream, read('encoding', mustBeEncodingLabel));
  const page = parsePage(m, text, read('max_depth', mustBeLimit) ?? DEFAULT_MAX_DEPTH, hasPlaces);

  const placeOf = hasPlaces ? placer(text, file) : undefined;
  const tree = new TreeBuilder(m);
  const open = [
    { children: page.childNodes, index: 0, place: { file, line: 1, column: 0 } as Place },
  ];
  for (let level = open.at(-1); level !== undefined; level = open.at(-1)) {
    const { children, index: first } = level;
    let run = '';
    for (
      let node = children[first];
      node !== undefined && !('tagName' in node);
      node = children[++level.index]
    )
      if ('value' in node) run += node.value;
    const element = children[level.index++] as Dom.Element | Dom.Template | undefined;
    run = trim(run, space, first === 0, element === undefined);
    if (run !== '') tree.add(textTerm(run));
    if (element === undefined) {
      tree.end();
      open.pop();
      continue;
    }
    const attributes = element.attrs.map(({ prefix, name, value }) =>
      compound('=', prefix ? `${prefix}:${name}` : name, valueTerm(value)),
    );
    const place = placeOf?.(element, level.place);
    tree.begin(element.tagName, list(attributes), place);
    const { childNodes } = 'content' in element ? element.content : element;
    open.push({ children: childNodes, index: 0, place: place ?? level.place });
  }
  return tree.nodes;
}
