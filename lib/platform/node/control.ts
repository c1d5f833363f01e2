/**
 * Signals, the user and the terminal, which Node offers to its main thread alone. The command may run its
 * program in another thread, and then asks the main one.
 */
import type { MessagePort } from 'node:worker_threads';

export interface ProcessControl {
  setRaw(isRaw: boolean): void;
  windowSize(): [rows: number, columns: number];
  /** Stops the process until the shell resumes it. */
  suspend(): void;
  becomeUser(user: string, group: string | undefined): void;
  /** Gives the function that ends the listening. */
  trap(signal: string, listener: () => void): () => void;
}

/** The end of the line to the main thread that the program's thread holds. */
export interface Line {
  readonly port: MessagePort;
  /** Becomes 1 once the answer to a request is at the port. */
  readonly isAnswered: Int32Array;
  /** The numbers of the traps whose signals have arrived. */
  readonly signals: MessagePort;
}

type Request =
  | { name: 'setRaw'; isRaw: boolean }
  | { name: 'windowSize' | 'suspend' }
  | { name: 'trap'; id: number; signal: string }
  | { name: 'becomeUser'; user: string; group: string | undefined }
  | { name: 'release'; id: number };

const threads = (): typeof import('node:worker_threads') =>
  process.getBuiltinModule('node:worker_threads');

function becomeUser(user: string, group: string | undefined): void {
  if (group === undefined && process.getBuiltinModule('node:os').userInfo().username === user)
    return;
  // Node cannot tell the group of another user.
  const entries = process
    .getBuiltinModule('node:fs')
    .readFileSync('/etc/passwd', 'utf8')
    .split('\n');
  const ownGroup = entries.find((entry) => entry.startsWith(`${user}:`))?.split(':')[3];
  const chosen = group ?? (ownGroup === undefined ? user : Number(ownGroup));
  process.setgroups!([chosen]);
  process.setgid!(chosen);
  process.setuid!(user);
}

const direct: ProcessControl = {
  becomeUser,
  setRaw: (isRaw) => void process.stdin.setRawMode(isRaw),
  windowSize: () => [process.stdout.rows, process.stdout.columns],
  suspend: () => void process.kill(process.pid, 'SIGTSTP'),
  trap(signal, listener) {
    process.on(signal, listener);
    return () => void process.off(signal, listener);
  },
};

/** On the main thread, starts to serve a line, and gives its other end. */
export function openLine(): Line {
  const { MessageChannel } = threads();
  const [requests, signals] = [new MessageChannel(), new MessageChannel()];
  const isAnswered = new Int32Array(new SharedArrayBuffer(4));
  const releases = new Map<number, () => void>();
  const answer = (request: Request): unknown => {
    if (request.name === 'setRaw') return direct.setRaw(request.isRaw);
    if (request.name === 'becomeUser') return becomeUser(request.user, request.group);
    if (request.name === 'trap') {
      const { id, signal } = request;
      return void releases.set(
        id,
        direct.trap(signal, () => signals.port1.postMessage(id)),
      );
    }
    if (request.name !== 'release') return direct[request.name]();
    releases.get(request.id)?.();
    return releases.delete(request.id);
  };
  requests.port1.on('message', (request: Request) => {
    try {
      requests.port1.postMessage({ value: answer(request) });
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      requests.port1.postMessage({ failure: { message, code } });
    }
    Atomics.store(isAnswered, 0, 1);
    Atomics.notify(isAnswered, 0);
  });
  return { port: requests.port2, isAnswered, signals: signals.port2 };
}

function relayed({ port, isAnswered, signals }: Line): ProcessControl {
  const listeners = new Map<number, () => void>();
  let traps = 0;
  signals.on('message', (id: number) => listeners.get(id)?.()).unref();
  const ask = (request: Request): unknown => {
    Atomics.store(isAnswered, 0, 0);
    port.postMessage(request);
    Atomics.wait(isAnswered, 0, 0);
    const reply = threads().receiveMessageOnPort(port)!.message as {
      value?: unknown;
      failure?: Error;
    };
    if (reply.failure) throw Object.assign(new Error(), reply.failure);
    return reply.value;
  };
  return {
    setRaw: (isRaw) => void ask({ name: 'setRaw', isRaw }),
    windowSize: () => ask({ name: 'windowSize' }) as [number, number],
    becomeUser: (user, group) => void ask({ name: 'becomeUser', user, group }),
    suspend: () => void ask({ name: 'suspend' }),
    trap(signal, listener) {
      const id = ++traps;
      ask({ name: 'trap', id, signal });
      listeners.set(id, listener);
      return () => {
        if (listeners.delete(id)) ask({ name: 'release', id });
      };
    },
  };
}

let control = direct;

export function processControl(): ProcessControl {
  return control;
}

/** On the program's thread, sends all that follows down the line. */
export function useLine(line: Line): void {
  control = relayed(line);
}
