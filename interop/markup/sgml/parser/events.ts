/** What a parser reports, in the order in which it happens. */
import type { Term } from '../../../../lib/foreign.ts';
import type { Place } from '../input/source.ts';
import type { OpenElement } from './open-element.ts';

export type Severity = 'error' | 'warning' | 'informational';
export type Cause = 'explicit' | 'omitted' | 'shorttag' | 'shortref';

export type EventKind =
  'begin' | 'end' | 'cdata' | 'sdata' | 'ndata' | 'pi' | 'comment' | 'decl' | 'xmlns' | Severity;

/** Is offered the common events before they are made. True means that it has dealt with one. */
export interface Receiver {
  takeBegin(element: OpenElement, attributes: Term): boolean;
  takeEnd(element: OpenElement): boolean;
  takeText(text: string): boolean;
}

export class ParseEvent {
  readonly kind: EventKind;
  /** The text, message or namespace. */
  readonly text: string;
  /** The attributes of a start tag, or the prefix of a namespace. */
  detail: Term | undefined = undefined;
  /** The innermost open element, which for `begin` and `end` is the subject. */
  readonly element: OpenElement | undefined;
  readonly cause: Cause;
  /** Set where the event does not stem from the document's own file. */
  place: Place | undefined = undefined;

  constructor(kind: EventKind, text: string, element: OpenElement | undefined, cause: Cause) {
    this.kind = kind;
    this.text = text;
    this.element = element;
    this.cause = cause;
  }
}
