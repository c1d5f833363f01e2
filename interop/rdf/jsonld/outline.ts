/** Where the objects, values and contexts of a JSON-LD text are. The parser does not say. */
import { RdfSyntaxError, type Position } from '../turtle/tokens.ts';

/** An object, or a value that is neither that nor an array. Arrays are looked through. */
export interface Part {
  /** The key that it stands under. */
  readonly key: string;
  readonly position: Position;
  /** Undefined for an object. */
  readonly text: string | undefined;
  readonly members: Part[];
}

/** The value of an `@context`, as offsets in the text. */
export interface ContextSpan {
  readonly position: Position;
  readonly end: number;
}

export interface Outline {
  readonly roots: Part[];
  readonly parts: Part[];
  readonly contexts: ContextSpan[];
}

/** The parser recurses, in a stack that it does not guard. */
export const MAX_DEPTH = 128;

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(?=\s*(:)?)|[{}[\]\n]|[^\s,:{}[\]"]+/g;

const unquoted = (token: string): string =>
  token.includes('\\') ? (JSON.parse(token) as string) : token.slice(1, -1);

/** The text must be JSON. */
export function outlineOf(text: string): Outline {
  const outline: Outline = { roots: [], parts: [], contexts: [] };
  const open: { members: Part[]; key: string }[] = [{ members: outline.roots, key: '' }];
  let [line, lineStart] = [1, 0];
  let context: { position: Position; depth: number } | undefined;
  for (const { 0: token, 1: quoted, 2: colon, index: offset } of text.matchAll(TOKEN)) {
    const { members, key } = open.at(-1)!;
    const position = { line, column: offset - lineStart, offset };
    if (token === '\n') [line, lineStart] = [line + 1, offset + 1];
    else if (colon !== undefined) open.at(-1)!.key = unquoted(token);
    else {
      if (key === '@context' && token !== '}') context ??= { position, depth: open.length };
      if (token === '}' || token === ']') open.pop();
      else if (token === '[') open.push({ members, key });
      else {
        const value = quoted === undefined ? token : unquoted(token);
        const part = { key, position, text: token === '{' ? undefined : value, members: [] };
        if (context === undefined) members.push(part);
        if (context === undefined) outline.parts.push(part);
        if (token === '{') open.push({ members: part.members, key: '' });
      }
      if (open.length > MAX_DEPTH)
        throw new RdfSyntaxError(`Nested deeper than ${MAX_DEPTH} levels`, position);
      if (context?.depth !== open.length) continue;
      outline.contexts.push({ position: context.position, end: offset + token.length });
      context = undefined;
    }
  }
  return outline;
}
