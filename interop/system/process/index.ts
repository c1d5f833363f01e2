/** Child processes, for library(process). */
import {
  arg,
  ByteInput,
  ByteOutput,
  compound,
  coroutine,
  det,
  domainError,
  errorIn,
  existenceError,
  expected,
  hasFunctor,
  transientState,
  mustBeEncoding,
  mustBeFileName,
  mustBeInput,
  mustBeList,
  mustBeOutput,
  mustBeSeconds,
  mustBeSmallInteger,
  mustBeText,
  NIL,
  Options,
  permissionError,
  pollerOf,
  uninstantiationError,
  Var,
  waitFor,
  type Builtin,
  type Child,
  type Device,
  type Encoding,
  type Machine,
  type Redirection,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';

const STREAM_OPTIONS = ['stdin', 'stdout', 'stderr'];
const WAIT_SLICE = 10;

/** The processes that have not been waited for. */
const children = transientState(() => new Map<number, Child>());

interface PipeRequest {
  readonly handle: Var;
  readonly isBinary: boolean;
  readonly encoding: Encoding;
}

function pipeRequest(specification: Term): PipeRequest | undefined {
  if (!hasFunctor(specification, 'pipe', 1) && !hasFunctor(specification, 'pipe', 2))
    return undefined;
  const handle = arg(specification, 0);
  if (!(handle instanceof Var)) throw uninstantiationError(handle);
  const options = new Options(specification.args[1] ?? NIL);
  const isBinary = options.oneOf('type', ['text', 'binary']) === 'binary';
  return {
    handle,
    isBinary,
    encoding: options.read('encoding', mustBeEncoding) ?? (isBinary ? 'octet' : 'utf8'),
  };
}

function redirection(m: Machine, specification: Term, isInput: boolean): Redirection {
  if (specification === 'std') return 'inherit';
  if (specification === 'null') return 'ignore';
  if (pipeRequest(specification) !== undefined) return 'pipe';
  if (!hasFunctor(specification, 'stream', 1)) throw domainError('process_stream', specification);
  const handle = arg(specification, 0);
  if (!isInput) mustBeOutput(m, handle).flush();
  const { device } = isInput ? mustBeInput(m, handle) : mustBeOutput(m, handle);
  if (device?.descriptor === undefined && device?.isReady === undefined)
    throw domainError('file_stream', handle);
  return device;
}

function variableList(term: Term): [string, string][] {
  return mustBeList(term).map((pair) => {
    if (!hasFunctor(pair, '=', 2)) throw expected('env_variable', pair);
    return [mustBeText(arg(pair, 0)), mustBeText(arg(pair, 1))];
  });
}

function statusTerm({ exit }: Child): Term {
  const { signal, status } = exit.result();
  return signal === 0 ? compound('exit', status) : compound('killed', signal);
}

function mustHaveSucceeded(child: Child): void {
  const { signal, status } = child.exit.result();
  if (signal !== 0 || status !== 0)
    throw errorIn(compound('process_error', child.program, statusTerm(child)), new Var());
}

/** Nobody else will wait for the child, so closing its last pipe does. */
function waitOnClose(m: Machine, child: Child, pipes: readonly Device[]): void {
  const poll = pollerOf(m);
  let open = pipes.length;
  for (const pipe of pipes) {
    const close = pipe.close!.bind(pipe);
    pipe.close = () => {
      close();
      if (--open > 0) return;
      m.runtime.streams.flushStandard();
      while (!child.exit.isDone(WAIT_SLICE)) poll();
      mustHaveSucceeded(child);
    };
  }
}

function* create(
  m: Machine,
  executable: Term,
  argumentList: Term,
  optionList: Term,
): Task<boolean> {
  const { host, streams } = m.runtime;
  const options = new Options(optionList);
  const specifications = STREAM_OPTIONS.map((name) => options.get(name) ?? 'std');
  const requests = specifications.map(pipeRequest);
  const [input, output, error] = specifications.map((each, i) => redirection(m, each, i === 0));
  const sharesPipe = requests[1] !== undefined && requests[1].handle === requests[2]?.handle;
  const isOnPath = hasFunctor(executable, 'path', 1);
  streams.flushStandard();
  const child = host.processes.start(
    {
      program: mustBeFileName(isOnPath ? arg(executable, 0) : executable),
      isOnPath,
      args: mustBeList(argumentList).map(mustBeText),
      streams: [input!, output!, sharesPipe ? 'output' : error!],
      directory: options.read('cwd', mustBeFileName),
      environment:
        options.read('env', variableList) ?? options.read('environment', variableList) ?? [],
      replacesEnvironment: options.get('env') !== undefined,
      isDetached: options.boolean('detached'),
      priority: options.integer('priority'),
    },
    pollerOf(m),
  );
  child.pipes.forEach((pipe, i) => {
    if (pipe === undefined) return;
    const { handle, isBinary, encoding } = requests[i]!;
    const stream = i === 0 ? new ByteOutput(pipe, 'full', encoding) : new ByteInput(pipe, encoding);
    stream.isBinary = isBinary;
    m.unify(handle, streams.add(stream));
  });
  const id = options.get('process');
  const pipes = child.pipes.filter((pipe) => pipe !== undefined);
  if (id !== undefined) {
    children(m).set(child.id, child);
    return m.unify(id, child.id);
  }
  if (pipes.length > 0) waitOnClose(m, child, pipes);
  else {
    yield* waitFor(m, child.exit);
    mustHaveSucceeded(child);
  }
  return true;
}

function* waitForProcess(m: Machine, id: Term, status: Term, optionList: Term): Task<boolean> {
  const child = children(m).get(mustBeSmallInteger(id));
  if (child === undefined) throw existenceError('process', id, 'No child processes');
  const options = new Options(optionList);
  const seconds = options.read('timeout', (value) =>
    value === 'infinite' ? Infinity : mustBeSeconds(value),
  );
  if (!(yield* waitFor(m, child.exit, (seconds ?? Infinity) * 1000)))
    return m.unify(status, 'timeout');
  children(m).delete(child.id);
  return m.unify(status, statusTerm(child));
}

function kill(m: Machine, id: Term, signal: Term, sign: 1 | -1): boolean {
  // Zero and -1 would stand for this process's own group, and for every process.
  if (mustBeSmallInteger(id) < 2) throw permissionError('kill', 'process', id);
  const name =
    typeof signal === 'number'
      ? signal
      : mustBeText(signal)
          .toUpperCase()
          .replace(/^(SIG)?/, 'SIG');
  m.runtime.host.processes.kill(sign * (id as number), name);
  return true;
}

export const predicates: Builtin[] = [
  coroutine('start_process', 3, create),
  coroutine('process_wait', 2, (m, id, status) => waitForProcess(m, id, status, NIL)),
  coroutine('process_wait', 3, waitForProcess),
  det('process_kill', 1, (m, id) => kill(m, id, 'term', 1)),
  det('process_kill', 2, (m, id, signal) => kill(m, id, signal, 1)),
  det('process_group_kill', 1, (m, id) => kill(m, id, 'term', -1)),
  det('process_group_kill', 2, (m, id, signal) => kill(m, id, signal, -1)),
  det('process_id', 1, (m, id) => m.unify(id, m.runtime.host.processes.ownId)),
  det('process_release', 1, (m, id) => {
    children(m).delete(mustBeSmallInteger(id));
    return true;
  }),
];
