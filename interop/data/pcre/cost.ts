/** An upper bound on the steps that a backtracking matcher takes, from the shape of a pattern. */
import type { Leaf, Node, Repeat } from './syntax.ts';

/** A set of characters: a bit for each of ASCII, and one for all the others. */
type Characters = bigint;

const BEYOND_ASCII = 1n << 128n;
const ANY = 2n * BEYOND_ASCII - 1n;
/** A leaf that negates, names a property or has a wide character may match one. */
const MAY_BE_WIDE = /\^|\\[pP]|\\u\{(?!0*[0-7]?[\da-f]\})|\\x[89a-f]|\\u[\da-f]|[^\0-\x7f]/i;

interface Cost {
  /** What a match of the node and its sequel can start with. */
  readonly first: Characters;
  readonly steps: number;
  /** How often the sequel can be tried and get past its first character. */
  readonly exits: number;
}

/** What is known of the text. */
interface Extent {
  readonly length: number;
  /** At most how many of its characters are in a set. */
  count(characters: Characters): number;
}

function charactersOf(leaf: Leaf): Characters {
  if (leaf.width !== 1) return ANY;
  if (leaf.characters !== undefined) return leaf.characters;
  const expression = new RegExp(leaf.source, 'u');
  let found = MAY_BE_WIDE.test(leaf.source) ? BEYOND_ASCII : 0n;
  for (let code = 0; code < 128; code++)
    if (expression.test(String.fromCharCode(code))) found |= 1n << BigInt(code);
  return (leaf.characters = found);
}

/** `next` is what the sequel can start with. */
function costOf(node: Node, next: Characters, text: Extent): Cost {
  switch (node.kind) {
    case 'leaf':
      return { first: charactersOf(node), steps: 1, exits: 1 };
    case 'group':
    case 'atomic':
      return costOf(node.body, next, text);
    case 'sequence':
      return node.parts.reduceRight<Cost>(
        (rest, part) => {
          const { first, steps, exits } = costOf(part, rest.first, text);
          return { first, steps: steps + exits * rest.steps, exits: exits * rest.exits };
        },
        { first: next, steps: 1, exits: 1 },
      );
    case 'choice':
      return choiceCost(node.parts, next, text);
    case 'look': {
      const { steps } = choiceCost(node.parts, ANY, text);
      return { first: ANY, steps, exits: 1 };
    }
    case 'repeat':
      return repeatCost(node, next, text);
    default:
      return { first: ANY, steps: Infinity, exits: Infinity };
  }
}

/** Of alternatives that start with different characters, only one gets any further. */
function choiceCost(parts: Node[], next: Characters, text: Extent): Cost {
  return parts.reduce<Cost>(
    (others, part) => {
      const { first, steps, exits } = costOf(part, next, text);
      const overlaps = (first & others.first) !== 0n;
      return {
        first: first | others.first,
        steps: steps + others.steps,
        exits: overlaps ? exits + others.exits : Math.max(exits, others.exits),
      };
    },
    { first: 0n, steps: 0, exits: 1 },
  );
}

function repeatCost({ body, min, max }: Repeat, next: Characters, text: Extent): Cost {
  const again = max > 1 ? firstOf(body) : 0n;
  const round = costOf(body, next | again, text);
  const rounds = Math.max(1, Math.min(max, text.length + 1));
  const paths = round.exits ** rounds;
  const shared = round.first & next;
  const stops = shared === 0n ? 1 : Math.min(rounds, max - min, text.count(shared)) + 1;
  return {
    first: min === 0 ? round.first | next : round.first,
    steps: rounds * paths * round.steps,
    exits: paths * stops,
  };
}

/** What a node can start with; anything, if that is not plain to see. */
function firstOf(node: Node): Characters {
  if (node.kind === 'leaf') return charactersOf(node);
  if (node.kind === 'group' || (node.kind === 'repeat' && node.min > 0)) return firstOf(node.body);
  if (node.kind === 'choice') return node.parts.reduce((all, part) => all | firstOf(part), 0n);
  return node.kind === 'sequence' && node.parts.length > 0 ? firstOf(node.parts[0]!) : ANY;
}

function isAnchored(node: Node | undefined): boolean {
  if (node?.kind === 'sequence') return isAnchored(node.parts[0]);
  return node?.kind === 'leaf' && node.source === '^';
}

/** The most steps that a search for one pattern takes. */
export class WorstCase {
  private readonly root: Node;
  /** For texts shorter than each power of two. */
  private readonly bySize: number[] = [];
  private readonly tables = new Map<Characters, Uint8Array>();

  constructor(root: Node) {
    this.root = root;
  }

  /** For any text of about this length. It is quick, and often far too high. */
  forLength(length: number): number {
    const bits = 32 - Math.clz32(length);
    return (this.bySize[bits] ??= this.steps({ length: 2 ** bits, count: () => Infinity }));
  }

  forText(text: string): number {
    return this.steps({ length: text.length, count: (set) => this.count(set, text) });
  }

  private steps(text: Extent): number {
    const { steps } = costOf(this.root, ANY, text);
    return isAnchored(this.root) ? steps + text.length : steps * (text.length + 1);
  }

  private count(characters: Characters, text: string): number {
    let table = this.tables.get(characters);
    if (table === undefined) {
      table = Uint8Array.from({ length: 129 }, (_, bit) =>
        Number((characters >> BigInt(bit)) & 1n),
      );
      this.tables.set(characters, table);
    }
    let count = 0;
    for (let i = 0; i < text.length; i++) count += table[Math.min(text.charCodeAt(i), 128)]!;
    return count;
  }
}
