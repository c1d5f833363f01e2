/** A pull parser for SGML, HTML and XML. It reads on only when its events have all been taken. */
import type { ParseEvent } from './events.ts';
import { Nesting } from './nesting.ts';
import type { OpenElement } from './open-element.ts';
import type { ParseOptions } from './parse-options.ts';
import { Scanner } from './scanner.ts';
import { ParserState } from './state.ts';

const STEPS_PER_POLL = 4096;

export class Parser extends ParserState {
  readonly nesting = new Nesting(this);
  readonly scanner = new Scanner(this, this.nesting);
  /** The options of the innermost sgml_parse/2 that is running. */
  options: ParseOptions | undefined = undefined;
  private steps = 0;

  /** The innermost open element as the program sees it, which the scanner may be ahead of. */
  get openElement(): OpenElement | undefined {
    const { event } = this;
    if (event === undefined) return this.current;
    return event.kind === 'end' ? event.element!.parent : event.element;
  }

  /** Forgets a document that an error has cut short, so that the parser can take another. */
  abandon(): void {
    this.taken = this.queued = 0;
    this.nesting.abandon();
    this.scanner.reset();
  }

  /** The next event, or undefined at the end of the input. Now and then it gives `'pause'`. */
  next(): ParseEvent | 'pause' | undefined {
    while (this.taken === this.queued) {
      this.taken = this.queued = 0;
      if (++this.steps % STEPS_PER_POLL === 0) return 'pause';
      if (!this.scanner.step()) return undefined;
    }
    return (this.event = this.queue[this.taken++]);
  }
}
