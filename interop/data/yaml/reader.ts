/** From YAML text to terms. */
import type { Document, Node, Pair, Scalar } from 'yaml';
import {
  checkLimits,
  compound,
  deref,
  detach,
  dict,
  errorIn,
  existenceError,
  Float,
  isInteger,
  list,
  resourceError,
  Str,
  typeError,
  Var,
  type DictKey,
  type Machine,
  type Term,
  type Thrown,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { implicitValue, NESTING_LIMIT, STANDARD_TAGS } from './scalars.ts';
import { readEverydayYaml } from './shortcut.ts';

/** The class of error that libyaml gives to bad syntax. */
const PARSER_ERROR = 4;

export const tooDeep = (): Thrown =>
  resourceError('yaml_nesting', `YAML may be nested ${NESTING_LIMIT} deep`);

const LONG_TEXT = 1 << 16;
const TOKENS_PER_CHECK = 1 << 14;
/** What the `yaml` package's two trees take for each token. */
const BYTES_PER_TOKEN = 200;

/** The package parses in one step, so the room that it needs is worked out beforehand. */
function reserveRoom(text: string): void {
  const tokens = new (packages.yaml().Lexer)().lex(text);
  for (let count = 1; !tokens.next().done; count++)
    if (count % TOKENS_PER_CHECK === 0) checkLimits(count * BYTES_PER_TOKEN);
}

function parse(text: string): Document.Parsed {
  try {
    return packages.yaml().parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
      schema: 'failsafe',
      resolveKnownTags: false,
      merge: false,
      uniqueKeys: false,
    });
  } catch (error) {
    // The package closes nested blocks by recursion, and reports only other overflows itself.
    throw error instanceof RangeError && error.message.includes('stack') ? tooDeep() : error;
  }
}

/** Undefined if the text holds no document. */
export function readYaml(m: Machine, text: string): Term | undefined {
  const everyday = readEverydayYaml(m, text);
  if (everyday !== undefined) return everyday;
  if (text.length > LONG_TEXT) reserveRoom(text);
  const document = parse(text);
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep();
  if (error !== undefined) {
    const problem =
      error.code === 'MULTIPLE_DOCS'
        ? `a second document starts at line ${error.linePos?.[0].line}`
        : error.message.split(/:?\n/)[0]!;
    throw errorIn(compound('yaml_error', PARSER_ERROR, new Str(problem)), new Var());
  }
  return document.contents === null ? undefined : new Conversion(m).term(document.contents, 0);
}

class Conversion {
  private readonly m: Machine;
  private readonly anchors = new Map<string, Var>();

  constructor(m: Machine) {
    this.m = m;
  }

  term(node: Node | null, depth: number): Term {
    if (node === null) return new Str('');
    if (depth > NESTING_LIMIT) throw tooDeep();
    if (packages.yaml().isAlias(node)) {
      const anchored = this.anchors.get(node.source);
      if (anchored === undefined) throw existenceError('anchor', node.source);
      return deref(anchored);
    }
    if (node.anchor === undefined) return this.content(node, depth);
    // A variable, since an alias inside the node makes the term cyclic.
    const anchored = new Var();
    this.anchors.set(node.anchor, anchored);
    this.m.unify(anchored, this.content(node, depth));
    return deref(anchored);
  }

  private content(node: Node, depth: number): Term {
    const { isMap, isSeq } = packages.yaml();
    let term: Term;
    if (isSeq(node)) term = list(node.items.map((item) => this.term(item as Node, depth + 1)));
    else if (isMap(node)) term = this.mapping(node.items as Pair<Node, Node>[], depth + 1);
    else return this.scalar(node as Scalar<string>);
    const { tag } = node;
    const isPlain = tag === undefined || tag === STANDARD_TAGS + (isSeq(node) ? 'seq' : 'map');
    return isPlain ? term : compound('tag', tag, term);
  }

  private mapping(pairs: Pair<Node, Node>[], depth: number): Term {
    this.m.poll();
    return dict(
      'yaml',
      pairs.map(({ key, value }) => [this.key(key, depth), this.term(value, depth)]),
    );
  }

  private key(node: Node, depth: number): DictKey {
    const key = this.term(node, depth);
    if (typeof key === 'string' || typeof key === 'number') return key;
    if (key instanceof Str) return key.text;
    if (packages.yaml().isScalar(node)) return String(node.value);
    throw typeError('dict-key', key);
  }

  private scalar({ tag, type, value }: Scalar<string>): Term {
    const text = detach(value ?? '');
    if (tag === undefined)
      return (type === 'PLAIN' ? implicitValue(text) : undefined) ?? new Str(text);
    const hooked = new Var();
    if (this.m.once(compound(':', 'yaml', compound('tagged', tag, new Str(text), hooked))))
      return deref(hooked);
    const standard = tag.startsWith(STANDARD_TAGS) ? tag.slice(STANDARD_TAGS.length) : '';
    return standardValue(standard, text) ?? compound('tag', tag, new Str(text));
  }
}

function standardValue(type: string, text: string): Term | undefined {
  if (type === 'str') return new Str(text);
  if (type === 'binary') {
    try {
      return new Str(atob(text));
    } catch {
      return undefined;
    }
  }
  const value = implicitValue(text);
  if (value === undefined) return undefined;
  if (type === 'float' && isInteger(value)) return new Float(Number(value));
  const matches: Record<string, boolean> = {
    null: value === 'null',
    bool: value === 'true' || value === 'false',
    int: isInteger(value),
    float: value instanceof Float,
  };
  return matches[type] === true ? value : undefined;
}
