/** One end of a WebSocket, whose handle in Prolog is a pair of streams. */
import type { WebSocket } from 'ws';
import {
  ByteInput,
  ByteOutput,
  compound,
  domainError,
  Float,
  formalError,
  latin1Text,
  mustBeStream,
  pendingOf,
  permissionError,
  Str,
  waitFor,
  type Machine,
  type Pending,
  type Stream,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';

/** The bytes that may wait in either direction before the sender has to. */
const WINDOW = 1 << 20;
/** What a message counts for beside its bytes. */
const OVERHEAD = 64;
const NO_STATUS = 1005;
const BROKEN = 1006;

const links = new WeakMap<Stream, Link>();

export function mustBeLink(m: Machine, handle: Term): Link {
  const link = links.get(mustBeStream(m, handle));
  if (link === undefined) throw domainError('websocket', handle);
  return link;
}

export class Link {
  readonly socket: WebSocket;
  readonly input: ByteInput;
  readonly output: ByteOutput;
  private readonly messages: { readonly term: Term; readonly size: number }[] = [];
  private unread = 0;
  private arrival: Pending<void> | undefined = undefined;
  private announce: (() => void) | undefined = undefined;

  constructor({ runtime: { streams } }: Machine, socket: WebSocket) {
    this.socket = socket;
    const refuse = (): never => {
      throw permissionError('access', 'websocket', this.input, 'use ws_receive/2 and ws_send/2');
    };
    const device = { read: refuse, write: refuse, isReady: () => this.isReady };
    this.input = streams.add(new ByteInput({ ...device, close: () => this.hangUp() }));
    this.output = streams.add(new ByteOutput(device));
    links.set(this.input, this).set(this.output, this);
    socket.on('error', () => {});
    socket.on('message', (bytes: Buffer, isBinary) => {
      const text = new Str(isBinary ? latin1Text(bytes) : bytes.toString());
      this.deliver(compound(isBinary ? 'binary' : 'text', text), bytes.length + OVERHEAD);
    });
    socket.on('close', (code, reason) => {
      const message = compound(
        'close',
        code === NO_STATUS ? 1000 : code,
        new Str(reason.toString()),
      );
      this.deliver(code === BROKEN ? 'end_of_file' : message, 0);
    });
  }

  private get isReady(): boolean {
    return this.messages.length > 0 || this.socket.readyState === this.socket.CLOSED;
  }

  /** `text(String)`, `binary(Octets)`, `close(Code, Reason)` or `end_of_file`. */
  *receive(m: Machine): Task<Term> {
    const seconds = this.input.settings?.get('timeout');
    while (!this.isReady) {
      this.arrival ??= pendingOf(new Promise((resolve) => (this.announce = resolve)));
      if (
        !(yield* waitFor(
          m,
          this.arrival,
          seconds instanceof Float ? seconds.value * 1000 : Infinity,
        ))
      )
        throw formalError(compound('timeout_error', 'read', this.input));
    }
    const { term = 'end_of_file', size = 0 } = this.messages.shift() ?? {};
    if ((this.unread -= size) < WINDOW) this.socket.resume();
    return term;
  }

  *send(m: Machine, data: string | Uint8Array, opcode: string): Task<void> {
    const { socket } = this;
    if (socket.readyState !== socket.OPEN)
      throw this.output.ioError('write', 'the WebSocket is closed');
    if (opcode === 'ping' || opcode === 'pong') return socket[opcode](data);
    if (socket.bufferedAmount + data.length < WINDOW) return socket.send(data);
    yield* waitFor(m, pendingOf(new Promise((resolve) => socket.send(data, resolve))));
  }

  hangUp(code = 1000, reason = ''): void {
    this.socket.resume();
    // The reason has to fit a control frame.
    const { written } = new TextEncoder().encodeInto(reason, new Uint8Array(123));
    this.socket.close(code, Buffer.from(reason).subarray(0, written));
  }

  private deliver(term: Term, size: number): void {
    if (this.input.isClosed && size > 0) return;
    this.messages.push({ term, size });
    if ((this.unread += size) >= WINDOW) this.socket.pause();
    this.announce?.();
    this.arrival = this.announce = undefined;
  }
}
