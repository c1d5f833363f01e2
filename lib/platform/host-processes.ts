/** The part of `Host` that the `process` permission guards: programs and the environment. */
import { domainError, existenceError, formalError, permissionError } from '../terms/errors.ts';
import { compound, Str, type Term } from '../terms/types.ts';
import { describeFailure, failureCode, fileError } from './failures.ts';
import { comparable, resolvePath, withSlashes } from './paths.ts';
import { refusal } from './permissions.ts';
import type { Child, Command, Platform, Processes } from './platform.ts';

export interface Launch {
  /** A file name, or with `isOnPath` a name to look for along `PATH`. */
  readonly program: string;
  readonly isOnPath?: boolean;
  readonly args: readonly string[];
  readonly streams: Command['streams'];
  readonly directory?: string | undefined;
  /** Added to the instance's environment, or with `replacesEnvironment` used alone. */
  readonly environment?: readonly (readonly [string, string])[];
  readonly replacesEnvironment?: boolean;
  readonly isDetached?: boolean | undefined;
  readonly priority?: number | undefined;
}

export class HostProcesses {
  private readonly platform: Platform;
  private readonly granted: boolean | readonly string[];
  private readonly place: { readonly directory: string };
  private readonly started = new Map<number, Child>();
  private readonly detached = new WeakSet<Child>();
  private ownVariables: Map<string, string> | undefined = undefined;

  constructor(
    platform: Platform,
    granted: boolean | readonly string[],
    place: { readonly directory: string },
  ) {
    this.platform = platform;
    this.granted = granted;
    this.place = place;
  }

  get isUnrestricted(): boolean {
    return this.granted === true;
  }

  inherit({ ownVariables }: HostProcesses): void {
    this.ownVariables = ownVariables && new Map(ownVariables);
  }

  get ownId(): number {
    return this.platform.processes?.ownId ?? 0;
  }

  /** The instance's own copy of the environment; the process's is never changed. */
  variables(culprit: Term): Map<string, string> {
    if (!this.isUnrestricted) throw refusal('process', 'access', 'environment', culprit);
    return this.environment;
  }

  shell(line: string, streams: Command['streams'], onWait: () => void): Child {
    if (!this.isUnrestricted) throw refusal('process', 'create', 'process', line);
    const [program, ...args] = this.system(line).shell(line);
    return this.start({ program, args, streams }, onWait);
  }

  start(launch: Launch, onWait: () => void): Child {
    const { args, streams, environment = [], isDetached = false, priority } = launch;
    const culprit = launch.isOnPath ? compound('path', launch.program) : launch.program;
    const program = launch.isOnPath
      ? this.search(launch.program)
      : resolvePath(this.place.directory, launch.program);
    // A variable such as LD_PRELOAD would make a listed program run other code.
    if (!this.isUnrestricted && (environment.length > 0 || !this.isListed(program)))
      throw refusal('process', 'create', 'process', culprit);
    const system = this.system(culprit);
    if (program === undefined || !this.isExecutable(program))
      throw existenceError('source_sink', culprit);
    const directory = resolvePath(this.place.directory, launch.directory ?? '.');
    if (this.platform.files.status(directory)?.isDirectory !== true)
      throw existenceError('directory', launch.directory ?? directory);
    const withNul = [...args, ...environment.flat()].find((text) => text.includes('\0'));
    if (withNul !== undefined) throw domainError('text_without_nul', new Str(withNul));
    const inherited = launch.replacesEnvironment ? [] : this.environment;
    const variables = Object.fromEntries([...inherited, ...environment]);
    try {
      const child = system.start(
        { program, args, directory, environment: variables, streams, isDetached, priority },
        onWait,
      );
      for (const [id, { exit }] of this.started) if (exit.isDone(0)) this.started.delete(id);
      this.started.set(child.id, child);
      if (isDetached) this.detached.add(child);
      return child;
    } catch (error) {
      throw fileError(error, 'create', 'process', culprit);
    }
  }

  /** Under a list of programs, only a running process that this instance started may be signalled. */
  kill(id: number, signal: string | number): void {
    if (!this.isUnrestricted && this.started.get(Math.abs(id))?.exit.isDone(0) !== false)
      throw refusal('process', 'kill', 'process', id);
    const system = this.system(id);
    try {
      system.kill(id, signal);
    } catch (error) {
      const code = failureCode(error);
      if (code === 'ESRCH') throw existenceError('process', id);
      if (code === 'EPERM') throw permissionError('kill', 'process', id);
      if (code === 'ERR_UNKNOWN_SIGNAL' || code === 'EINVAL') throw domainError('signal', signal);
      throw formalError(compound('system_error', describeFailure(error)));
    }
  }

  /** Kills the processes that still run, unless they were started to outlive the program. */
  endChildren(): void {
    for (const child of this.started.values()) {
      if (this.detached.has(child) || child.exit.isDone(0)) continue;
      try {
        this.platform.processes!.kill(child.id, 'SIGKILL');
      } catch (error) {
        if (failureCode(error) !== 'ESRCH') throw error;
      }
    }
    this.started.clear();
  }

  trap(signal: string, listener: () => void): () => void {
    if (!this.isUnrestricted) throw refusal('process', 'handle', 'signal', signal);
    return this.system(signal).trap(signal, listener);
  }

  becomeUser(user: string, group: string | undefined): void {
    if (!this.isUnrestricted) throw refusal('process', 'become', 'user', user);
    const system = this.system(user);
    try {
      system.becomeUser(user, group);
    } catch (error) {
      throw permissionError('become', 'user', user, describeFailure(error));
    }
  }

  private get environment(): Map<string, string> {
    return (this.ownVariables ??= this.platform.processes?.environment() ?? new Map());
  }

  private system(culprit: Term): Processes {
    const { processes } = this.platform;
    if (processes !== undefined) return processes;
    throw permissionError('create', 'process', culprit, 'processes need Node.js');
  }

  private isListed(program: string | undefined): boolean {
    if (typeof this.granted === 'boolean' || program === undefined) return false;
    return this.granted.some(
      (entry) => comparable(this.search(entry, true) ?? '') === comparable(program),
    );
  }

  private isExecutable(path: string): boolean {
    const { files } = this.platform;
    return files.status(path)?.isFile === true && files.canAccess(path, 'execute');
  }

  /** An entry of the permission list must not move with the working directory. */
  private search(name: string, isEntry = false): string | undefined {
    const base = isEntry ? this.platform.workingDirectory() : this.place.directory;
    if (withSlashes(name).includes('/')) return resolvePath(base, name);
    const path = this.environment.get('PATH') ?? this.environment.get('Path') ?? '';
    const isWindows = this.environment.has('PATHEXT');
    return path
      .split(isWindows ? ';' : ':')
      .map((folder) => resolvePath(resolvePath(base, folder), name))
      .flatMap((file) => (isWindows ? [`${file}.exe`, file] : [file]))
      .find((file) => this.isExecutable(file));
  }
}
