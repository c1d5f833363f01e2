import type { Term } from '../../../../lib/foreign.ts';
import type { State } from '../dtd/content-model.ts';
import type { ElementType } from '../dtd/dtd.ts';
import type { SpaceMode } from '../settings.ts';
import type { Scope } from './scope.ts';

type Exceptions = ReadonlyMap<string, boolean> | undefined;

/** An element whose end has not come yet. */
export class OpenElement {
  readonly type: ElementType;
  readonly parent: OpenElement | undefined;
  /** From 1. */
  readonly depth: number;
  /** The name as the program sees it. */
  tag: Term;
  state: State | undefined;
  space: SpaceMode;
  scope: Scope;
  /** The name of the short reference map in force. */
  map: string | undefined;
  /** The inclusions and exclusions in force. */
  readonly exceptions: Exceptions;
  /** For an undeclared element, whether blanks alone count as text in it. */
  readonly expectsText: boolean;
  /** Whether a slash ends it, as in `<b/text/`. */
  endsAtSlash = false;
  /** Whether it is, or lies within, an element that a slash ends. */
  awaitsSlash: boolean;
  /** Names for which ending this element would make no room. */
  refused: Set<string> | undefined = undefined;

  constructor(type: ElementType, parent: OpenElement | undefined, space: SpaceMode, scope: Scope) {
    const { content } = type;
    this.type = type;
    this.parent = parent;
    this.depth = parent === undefined ? 1 : parent.depth + 1;
    this.tag = type.name;
    this.state = content?.start;
    this.space = space;
    this.scope = scope;
    this.map = type.map ?? parent?.map;
    this.exceptions = combine(parent?.exceptions, content?.exceptions);
    this.expectsText = content === undefined && type.occur();
    this.awaitsSlash = parent !== undefined && parent.awaitsSlash;
  }
}

function combine(outer: Exceptions, inner: Exceptions): Exceptions {
  if (inner === undefined || inner.size === 0) return outer;
  return outer === undefined || outer === inner ? inner : new Map([...outer, ...inner]);
}
