/** Splits a start tag into its name and its attributes as they are written. */
import {
  abridge,
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  isBlank,
  QUOTE,
  skipBlanks,
  skipName,
  SLASH,
  SPACE,
} from '../characters.ts';
import type { Settings } from '../settings.ts';

/** The text ended before the tag did. */
export const INCOMPLETE = -1;

/** Reused for every tag, so only the first `count` attributes are valid. */
export class StartTag {
  name = '';
  count = 0;
  readonly names: string[] = [];
  /** Undefined for a bare word. */
  readonly values: (string | undefined)[] = [];
  readonly areQuoted: boolean[] = [];
  /** Whether a value is known to hold no reference, tab or line end. */
  readonly arePlain: boolean[] = [];
  /** `>`, `/>`, or the `/` of `<b/text/`. */
  closer: '>' | '/>' | '/' = '>';
  /** What is no attribute at all. */
  junk: string | undefined = undefined;
  /** Whether it has an attribute that stands for the element's content. */
  refersToContent = false;

  /** Scans from the name at `start`, and gives the index after the tag. */
  scan(text: string, start: number, settings: Settings): number {
    let index = skipName(text, start);
    this.name = text.slice(start, index);
    this.count = 0;
    this.junk = undefined;
    this.refersToContent = false;
    while (index !== INCOMPLETE) {
      index = skipBlanks(text, index);
      if (index === text.length) break;
      const code = text.charCodeAt(index);
      if (code === GREATER_THAN) return this.close('>', index + 1);
      if (code !== SLASH) index = this.scanAttribute(text, index, settings);
      else if (settings.shortTags) return this.close('/', index + 1);
      else {
        const next = skipBlanks(text, index + 1);
        if (next < text.length && text.charCodeAt(next) === GREATER_THAN) {
          if (next > index + 1) this.junk ??= text.slice(index + 1, next);
          return this.close('/>', next + 1);
        }
        this.junk ??= '/';
        index = next;
      }
    }
    return INCOMPLETE;
  }

  private close(closer: StartTag['closer'], end: number): number {
    this.closer = closer;
    return end;
  }

  private scanAttribute(text: string, start: number, settings: Settings): number {
    let nameEnd = skipName(text, start);
    let index = skipBlanks(text, nameEnd);
    if (index === text.length) return INCOMPLETE;
    let isName = nameEnd > start;
    if (index === nameEnd && !(isName && endsWord(text.charCodeAt(index)))) {
      do nameEnd++;
      while (nameEnd < text.length && !endsWord(text.charCodeAt(nameEnd)));
      // An end tag after a missing `>` is part of the junk.
      if (text.startsWith('</', nameEnd - 1)) nameEnd = skipName(text, nameEnd + 1);
      index = skipBlanks(text, nameEnd);
      // Pages are full of attributes such as @click and [value].
      isName = settings.isHtml && !/["'<=]/.test(text.slice(start, nameEnd));
      if (!isName) this.junk ??= abridge(text.slice(start, nameEnd));
    }
    const slot = this.count;
    this.names[slot] = text.slice(start, nameEnd);
    this.values[slot] = undefined;
    if (isName) this.count++;
    if (text.charCodeAt(index) !== EQUALS) return index;
    return this.scanValue(text, skipBlanks(text, index + 1), slot, settings);
  }

  private scanValue(text: string, start: number, slot: number, settings: Settings): number {
    const quote = text.charCodeAt(start);
    if ((this.areQuoted[slot] = quote === QUOTE || quote === APOSTROPHE)) {
      let isPlain = true;
      for (let end = start + 1; end < text.length; end++) {
        const code = text.charCodeAt(end);
        if (code === quote) {
          this.values[slot] = text.slice(start + 1, end);
          this.arePlain[slot] = isPlain;
          return end + 1;
        }
        if (code === AMPERSAND || code < SPACE) isPlain = false;
      }
      return INCOMPLETE;
    }
    this.arePlain[slot] = false;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === GREATER_THAN || isBlank(code)) break;
      if (code !== SLASH || settings.isHtml) continue;
      if (settings.shortTags || (settings.isXml && text[end + 1] === '>')) break;
    }
    this.values[slot] = text.slice(start, end);
    return end;
  }
}

function endsWord(code: number): boolean {
  return code === EQUALS || code === GREATER_THAN || code === SLASH || isBlank(code);
}
