/** What the parts of a parser share: its settings, where it is, and the events not yet taken. */
import {
  Blob,
  compound,
  errorIn,
  Var,
  type Machine,
  type Term,
  type Thrown,
} from '../../../../lib/foreign.ts';
import { Dtd } from '../dtd/dtd.ts';
import { Source, type Place } from '../input/source.ts';
import { Settings, type Dialect } from '../settings.ts';
import { ParseEvent, type Cause, type EventKind, type Receiver, type Severity } from './events.ts';
import type { OpenElement } from './open-element.ts';
import { Expansions } from './expansions.ts';

const XML_ENTITIES = { lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' };

export class ParserState extends Blob {
  override burden = 1 << 15;
  readonly dtd: Dtd;
  readonly settings = new Settings();
  readonly source = new Source();
  readonly expansions = new Expansions(this);
  /** The term by which Prolog knows it. */
  readonly handle: Term = compound('sgml_parser', this);
  /** The machine that is running it. */
  machine: Machine;
  isFreed = false;
  current: OpenElement | undefined = undefined;
  /** The element to open before anything else. */
  root: string | undefined = undefined;
  isInShortReference = false;
  /** Whether text is copied out of the input, so that keeping it does not keep its surroundings. */
  detachesText = false;
  receiver: Receiver | undefined = undefined;
  /** The event that was taken last. */
  event: ParseEvent | undefined = undefined;
  /** Where problems are while declarations are read. */
  placeOfDeclaration: (() => Place) | undefined = undefined;
  /** Whether a document that may name no file has declared a parameter entity. */
  hasUntrustedParameters = false;
  protected readonly queue: ParseEvent[] = [];
  protected queued = 0;
  protected taken = 0;
  private overflowedAt = -1;

  constructor(machine: Machine, dtd = new Dtd(undefined), forks = dtd.isShared) {
    super();
    this.machine = machine;
    this.dtd = forks ? dtd.fork() : dtd;
    if (dtd.dialect !== undefined) this.setDialect(dtd.dialect);
  }

  get type(): string {
    return 'sgml_parser';
  }

  setDialect(dialect: Dialect): void {
    this.settings.setDialect(dialect);
    if (!this.settings.isXml) return;
    for (const [name, text] of Object.entries(XML_ENTITIES)) this.dtd.defineText(name, text);
  }

  /** The next of the events that need no more input. */
  nextQueued(): ParseEvent | undefined {
    return this.taken === this.queued ? undefined : (this.event = this.queue[this.taken++]);
  }

  emit(kind: EventKind, text: string, cause: Cause = 'explicit'): ParseEvent {
    const isShortened = cause === 'explicit' && this.isInShortReference;
    const event = new ParseEvent(kind, text, this.current, isShortened ? 'shortref' : cause);
    return (this.queue[this.queued++] = event);
  }

  emitBegin(element: OpenElement, attributes: Term, cause: Cause): void {
    if (this.queued > this.taken || !this.receiver?.takeBegin(element, attributes))
      this.emit('begin', '', cause).detail = attributes;
  }

  emitEnd(element: OpenElement, cause: Cause): void {
    if (this.queued > this.taken || !this.receiver?.takeEnd(element)) this.emit('end', '', cause);
  }

  emitText(text: string): void {
    if (this.queued > this.taken || !this.receiver?.takeText(text)) this.emit('cdata', text);
  }

  report(severity: Severity, message: string, found?: string): void {
    let text = found === undefined || found === '' ? message : `${message}, found "${found}"`;
    // A document must not be able to quote a file by naming it as its DTD.
    if (this.placeOfDeclaration !== undefined && !this.settings.readsSystemEntities)
      text = message.replace(/ ?"[^]*"/, '');
    this.emit(severity, text).place = this.placeOfDeclaration?.();
  }

  warn(message: string, found?: string): void {
    this.report('warning', message, found);
  }

  error(message: string, found?: string): void {
    this.report('error', message, found);
  }

  missing(what: string, name: string): void {
    this.error(`${what} "${name}" does not exist`);
  }

  /** Reports, once for a piece of markup, that text has outgrown `max_memory`. */
  overflow(): void {
    if (this.overflowedAt !== this.source.markStart)
      this.error('Insufficient CDATA buffer resources');
    this.overflowedAt = this.source.markStart;
  }

  /** `file(File, Line, Column, Offset)` for the current markup, if the input has a name. */
  errorContext(place: Place = this.source.place()): Term | undefined {
    const { file, line, column } = place;
    return file === undefined
      ? undefined
      : compound('file', file, line, column, this.source.span()[0]);
  }

  limitError(option: string, limit: number): Thrown {
    return errorIn(compound('limit_exceeded', option, limit), this.errorContext() ?? new Var());
  }
}
