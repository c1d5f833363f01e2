/** A handler's current output. It takes header lines, an empty line and a body, as from a CGI script. */
import type { ServerResponse } from 'node:http';
import {
  ByteOutput,
  compound,
  deref,
  holdBack,
  joinBytes,
  latin1Text,
  mustBeEncoding,
  pendingOf,
  Str,
  syntaxError,
  Var,
  type Encoding,
  type Instance,
  type Pending,
} from '../../../lib/foreign.ts';
import { mustBeHeader } from '../http/fields.ts';
import { outboxOf } from './outbox.ts';

/** Until a reply is this long it is kept, so that an error can still take its place. */
const LONGEST_KEPT = 1 << 20;
const LONGEST_TEXT = 1 << 16;
const LONGEST_LINE = 1 << 16;
/** The bytes that may wait for the client before the handler has to. */
const WINDOW = 1 << 18;
const IS_UTF8 =
  /utf-?8|^text\/|^application\/([\w.-]+\+)?(json|jsonrequest|x-prolog|(x-)?turtle|n-triples|n-quads|trig|sparql-query)\b/i;

export class Reply extends ByteOutput {
  readonly response: ServerResponse;
  status: number | undefined = undefined;
  /** The bytes of the body so far. */
  sent = 0;
  /** Whether the response has been ended, or the connection given to another protocol. */
  isFinished = false;
  /** By the name in lower case. */
  readonly fields = new Map<string, [name: string, value: string | string[]]>();
  private readonly runtime: Instance;
  /** The unfinished line of the header; undefined once the body has begun. */
  private partial: string | undefined = '';
  /** The start of a body in UTF-8. Most are short, and never need a buffer of bytes. */
  private text = '';
  private hasBytes = false;
  private parts: Uint8Array[] = [];
  /** Whether the body goes out as it is flushed, and its length if that is known. */
  private isStreamed = false;
  private length: number | undefined = undefined;
  private draining: Pending<void> | undefined = undefined;

  constructor(runtime: Instance, response: ServerResponse) {
    super({
      write: (bytes) => this.take(bytes),
      flush: () => this.announce(),
      backlog: () => this.backlog(),
    });
    this.runtime = runtime;
    this.response = response;
  }

  get isInHeader(): boolean {
    return this.partial !== undefined;
  }

  override buffers(): boolean {
    return false;
  }

  override write(text: string): void {
    if (this.partial === undefined) return this.writeBody(text);
    const all = this.partial + text;
    let start = 0;
    for (let end; (end = all.indexOf('\n', start)) >= 0;) {
      const line = all.slice(start, end > start && all[end - 1] === '\r' ? end - 1 : end);
      start = end + 1;
      if (line !== '') this.takeLine(line);
      else {
        this.beginBody();
        return start < all.length ? this.writeBody(all.slice(start)) : undefined;
      }
    }
    this.partial = all.slice(start);
    if (this.partial.length > LONGEST_LINE) throw this.badHeader(this.partial);
  }

  override putByte(byte: number): void {
    if (this.isInHeader) return this.write(String.fromCharCode(byte));
    this.encodeText();
    super.putByte(byte);
  }

  override writeBytes(bytes: Uint8Array): void {
    let at = 0;
    while (this.isInHeader && at < bytes.length) this.write(latin1Text(bytes.subarray(at, ++at)));
    this.encodeText();
    super.writeBytes(bytes.subarray(at));
  }

  addField(name: string, given: string): void {
    const [key, value] = [name.toLowerCase(), mustBeHeader(name, given)];
    if (key === 'status') {
      if (!/^[2-9]\d\d\b/.test(value)) throw this.badHeader(`${name}: ${value}`);
      this.status = parseInt(value);
    } else if (key === 'transfer-encoding') this.stream(undefined);
    else if (key === 'content-type') this.fields.set(key, ['Content-Type', value]);
    else if (key !== 'content-length') {
      const earlier = this.fields.get(key)?.[1];
      this.fields.set(key, [name, earlier === undefined ? value : [earlier, value].flat()]);
    }
  }

  /** Has the body sent as it is written. */
  stream(length: number | undefined): void {
    this.isStreamed = true;
    this.length = length;
    this.encodeText();
  }

  /** Forgets the status and the body, and what describes them. False if they have gone out. */
  restart(keepsFields: boolean): boolean {
    if (this.response.headersSent || this.isFinished) return false;
    this.isClosed = this.isStreamed = this.hasBytes = false;
    this.discard();
    for (const key of this.fields.keys())
      if (
        keepsFields
          ? /^(content-(type|encoding|disposition)|location)$/.test(key)
          : !/^(access-control-|set-cookie$|vary$)/.test(key)
      )
        this.fields.delete(key);
    this.status = this.length = undefined;
    this.partial = this.text = '';
    this.parts = [];
    this.sent = this.column = 0;
    this.setEncoding('utf8');
    return true;
  }

  finish(): void {
    if (this.isFinished) return;
    if (this.partial !== undefined) {
      if (this.partial !== '' || (this.fields.size === 0 && this.status === undefined))
        throw this.badHeader(this.partial);
      this.beginBody();
    }
    this.close();
    const isAscii = Buffer.byteLength(this.text) === this.text.length;
    if (isAscii) this.sent += this.text.length;
    else this.encodeText();
    const { parts, response } = this;
    if (this.length !== undefined && this.length !== this.sent && response.req.method !== 'HEAD')
      throw this.ioError('write', 'the body is not as long as was announced');
    if (!response.headersSent) this.sendHead(this.isStreamed ? this.length : this.sent);
    this.isFinished = true;
    const body = parts.length > 1 ? joinBytes(parts) : (parts[0] ?? this.text);
    outboxOf({ runtime: this.runtime }).add(response, body);
  }

  private writeBody(text: string): void {
    const isPlain = this.encoding === 'utf8' && this.newline === 'posix' && !this.isStreamed;
    if (isPlain && !this.hasBytes && this.text.length + text.length < LONGEST_TEXT) {
      this.text += text;
      return this.advanceOver(text);
    }
    this.encodeText();
    super.write(text);
  }

  /** From here on the body is bytes. */
  private encodeText(): void {
    this.hasBytes = true;
    if (this.text === '') return;
    const bytes = Buffer.from(this.text);
    this.text = '';
    this.take(bytes);
  }

  private badHeader(line: string): unknown {
    return syntaxError(compound('http_header', new Str(line.slice(0, 80))));
  }

  private takeLine(line: string): void {
    const at = line.indexOf(':');
    if (at <= 0 || /[^\w-]/.test(line.slice(0, at).trim())) throw this.badHeader(line);
    this.addField(line.slice(0, at).trim(), line.slice(at + 1).trim());
  }

  private beginBody(): void {
    this.partial = undefined;
    const field = this.fields.get('content-type');
    const type = (field?.[1] ?? '') as string;
    this.setEncoding(this.encodingFor(type));
    if (!/^text\//i.test(type)) return;
    if (/^text\/event-stream/i.test(type)) this.isStreamed = true;
    else if (!/charset=/i.test(type)) field![1] = `${type}; charset=UTF-8`;
    else field![1] = type.replace(/charset="?(?!"?utf-?8)[^;]*/i, 'charset=UTF-8');
  }

  private encodingFor(type: string): Encoding {
    if (IS_UTF8.test(type)) return 'utf8';
    const found = new Var();
    const hook = compound('mime_type_encoding', type.replace(/\s*;.*/, ''), found);
    return type !== '' && this.runtime.running?.once(hook, this.runtime.module('http'))
      ? mustBeEncoding(deref(found))
      : 'octet';
  }

  private sendHead(length: number | undefined): void {
    const status = (this.status ??= this.fields.has('location') ? 302 : 200);
    const head: (string | string[])[] = [];
    for (const field of this.fields.values()) head.push(field[0], field[1]);
    if (length !== undefined && status !== 204 && status !== 304)
      head.push('Content-Length', String(length));
    this.response.writeHead(status, head);
  }

  private announce(): void {
    if (!this.isStreamed || this.isInHeader || this.response.headersSent) return;
    this.sendHead(this.length);
    this.response.flushHeaders();
  }

  private take(bytes: Uint8Array): void {
    this.sent += bytes.length;
    this.parts.push(bytes.slice());
    if (!this.isStreamed && this.sent <= LONGEST_KEPT) return;
    const { response } = this;
    if (!response.headersSent) this.sendHead(this.length);
    for (const part of this.parts.splice(0)) response.write(part);
    holdBack({ runtime: this.runtime }, this);
  }

  private backlog(): Pending<void> | undefined {
    const { response } = this;
    if (response.writableLength <= WINDOW || response.destroyed || this.isFinished)
      return undefined;
    if (this.draining?.isDone(0) !== false)
      this.draining = pendingOf(new Promise((resolve) => response.once('drain', resolve)));
    return this.draining;
  }
}
