/** The first argument of format/2, taken apart. */

export interface Directive {
  /** The text before it. */
  readonly before: string;
  /** Empty if the template ends too soon. */
  readonly letter: string;
  /** A star takes it from the arguments. */
  readonly count: number | '*' | undefined;
  readonly hasColon: boolean;
}

export interface Template {
  readonly directives: readonly Directive[];
  /** The text after the last. */
  readonly end: string;
  readonly hasColumns: boolean;
  readonly mayCallGoals: boolean;
}

const DIRECTIVE = /~(?:(\d+)|(\*)|`(.))?(:?)(.?)/gsu;
const MOST_KEPT = 1024;
const LONGEST_KEPT = 1024;

const kept = new Map<string, Template>();

function parse(text: string): Template {
  const directives: Directive[] = [];
  let at = 0;
  for (let match; (match = DIRECTIVE.exec(text)) !== null; at = DIRECTIVE.lastIndex) {
    const [, digits, star, char, colon, letter] = match;
    directives.push({
      before: text.slice(at, match.index),
      letter: letter!,
      count: digits !== undefined ? Number(digits) : star ? '*' : char?.codePointAt(0),
      hasColon: colon !== '',
    });
  }
  const hasAny = (letters: string): boolean =>
    directives.some(({ letter }) => letters.includes(letter));
  return { directives, end: text.slice(at), hasColumns: hasAny('|+'), mayCallGoals: hasAny('@pW') };
}

export function templateOf(text: string): Template {
  if (text.length > LONGEST_KEPT) return parse(text);
  let template = kept.get(text);
  if (template !== undefined) return template;
  if (kept.size === MOST_KEPT) kept.clear();
  kept.set(text, (template = parse(text)));
  return template;
}
