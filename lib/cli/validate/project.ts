/** Joins the command line and hornbeam.yaml: which files are checked, and against what. */
import {
  STANDARD_INPUT,
  type Baseline,
  type CsvOptions,
  type Finding,
  type Input,
  type Level,
  type ValidationInput,
} from '../../../interop/validate/index.ts';
import type { Checker } from '../../api/validator/checker.ts';
import type { Request, Threshold } from './arguments.ts';
import { findConfig, readConfig, type Config, type Entry } from './config.ts';
import { dataFiles, excluder, matcher } from './globs.ts';
import { loadChecker, type Setup } from './setups.ts';
import { isFolder, pathFrom, paths } from './system.ts';

export interface Plan {
  /** All that rules can reach. */
  readonly inputs: Input[];
  /** Those to check. */
  readonly tasks: { readonly input: Input; readonly setup: number }[];
  readonly setups: Setup[];
}

const given = (csv: CsvOptions = {}): CsvOptions =>
  Object.fromEntries(Object.entries(csv).filter(([, value]) => value !== undefined));

export function configFileOf({ config, options }: Request): string | undefined {
  const { rules, shapes, schemas } = options;
  return config ?? (rules.length + shapes.length + schemas.length > 0 ? undefined : findConfig());
}

export class Project {
  readonly request: Request;
  readonly config: Config | undefined;
  readonly severity: Record<string, Level>;
  readonly failOn: Threshold;
  readonly baseline: string | undefined;
  /** What is wrong with hornbeam.yaml, but does not stop the run. */
  readonly notices: Finding[] = [];
  private readonly checkers = new Map<string, Checker>();
  private readonly isExcluded: (file: string) => boolean;

  constructor(request: Request) {
    const file = configFileOf(request);
    const config = file === undefined ? undefined : readConfig(file);
    if (config === undefined && request.paths.length + request.endpoints.length === 0)
      throw new Error(
        'name a file or folder, or write hornbeam.yaml (see hornbeam validate --help)',
      );
    this.request = request;
    this.config = config;
    const levels = config?.severity.map(({ rule, level }) => [rule, level] as const) ?? [];
    this.severity = { ...Object.fromEntries(levels), ...request.severity };
    this.failOn = request.failOn ?? config?.failOn ?? 'error';
    this.baseline = request.baseline ?? config?.baseline;
    const tests = [
      excluder(request.exclude, '.'),
      excluder(config?.exclude ?? [], config?.folder ?? '.'),
    ];
    this.isExcluded = (name) => tests.some((test) => test(name));
  }

  /** The rules, shapes and schemas that have been loaded, with the files that they refer to. */
  get loadedFiles(): string[] {
    return [...this.checkers.values()].flatMap((checker) => checker.files);
  }

  /** What the entries and the command line ask for together. */
  setupFor(entries: readonly Entry[], expectsChecks?: boolean): Setup {
    const { options, fetchesContexts } = this.request;
    const all = (key: 'rules' | 'shapes' | 'schemas'): string[] => [
      ...new Set([...entries.flatMap((entry) => entry[key]), ...options[key]]),
    ];
    const own = { rules: all('rules'), shapes: all('shapes'), schemas: all('schemas') };
    return { ...options, ...own, severity: this.severity, fetchesContexts, expectsChecks };
  }

  /** A later entry comes before an earlier one, and the command line before both. */
  csvFor(entries: readonly Entry[]): CsvOptions {
    const all = [...entries.map(({ csv }) => csv), given(this.request.options.csv)];
    return Object.assign({}, ...all) as CsvOptions;
  }

  checkerFor(setup: Setup): Checker {
    const key = JSON.stringify(setup);
    if (!this.checkers.has(key)) this.checkers.set(key, loadChecker(setup));
    return this.checkers.get(key)!;
  }

  async plan(): Promise<Plan> {
    const { config, request } = this;
    const named = await this.namedInputs();
    const endpoints = request.endpoints.map((endpoint) => ({ endpoint }));
    const plan = config
      ? this.planProject(config, named, endpoints)
      : this.planPlain(named, endpoints);
    const { index, count } = request.shard;
    return { ...plan, tasks: plan.tasks.filter((_, i) => i % count === index - 1) };
  }

  /** Call this once the project has been planned. */
  readBaseline(source: ValidationInput): Baseline {
    return [...this.checkers.values()][0]!.readBaseline(source);
  }

  close(): void {
    for (const checker of this.checkers.values()) checker.close();
  }

  private async namedInputs(): Promise<ValidationInput[]> {
    const { paths: names, stdinName } = this.request;
    if (!names.includes(STANDARD_INPUT)) return names;
    const content = await process.getBuiltinModule('node:stream/consumers').buffer(process.stdin);
    const others = names.filter((path) => path !== STANDARD_INPUT);
    return [...others, { file: stdinName ?? STANDARD_INPUT, content }];
  }

  private planPlain(named: ValidationInput[], endpoints: { endpoint: string }[]): Plan {
    const setup = this.setupFor([]);
    const inputs = this.checkerFor(setup)
      .list([...named, ...endpoints], [this.baseline ?? []].flat())
      .filter(({ file }) => !this.isExcluded(file));
    if (inputs.length === 0 && this.request.paths.some(isFolder))
      throw new Error('every file is excluded');
    return { inputs, tasks: inputs.map((input) => ({ input, setup: 0 })), setups: [setup] };
  }

  /** The entries that each file of the project falls under. */
  private projectFiles({ file, folder, checks }: Config): Map<string, Entry[]> {
    const own = checks.flatMap(({ shapes, schemas, tests }) => [...shapes, ...schemas, ...tests]);
    const setUp = [file, ...own, this.baseline ?? file].map((each) => `${pathFrom('.', each)}/`);
    const entries = new Map<string, Entry[]>();
    for (const entry of checks)
      for (const { glob, warn } of entry.files) {
        const found = dataFiles(glob, folder);
        if (found.length === 0) this.notices.push(warn(`${glob} matches no data file`));
        for (const name of found)
          if (!this.isExcluded(name) && !setUp.some((each) => `${name}/`.startsWith(each)))
            entries.set(name, [...(entries.get(name) ?? []), entry]);
      }
    return entries;
  }

  private planProject(
    config: Config,
    named: ValidationInput[],
    endpoints: { endpoint: string }[],
  ): Plan {
    const entries = this.projectFiles(config);
    const isWhole = named.length + endpoints.length === 0;
    const wanted = new Map<string, ValidationInput>();
    for (const item of isWhole ? [] : named) {
      const name = pathFrom('.', typeof item === 'string' ? item : item.file);
      if (typeof item === 'string' && isFolder(item)) {
        const inside = [...entries.keys()].filter(
          (file) => !pathFrom(item, file).startsWith('../'),
        );
        if (inside.length === 0)
          throw new Error(`${item}: ${config.file} checks no file in this folder`);
        for (const file of inside) wanted.set(file, file);
      } else if (!this.isExcluded(name)) {
        wanted.set(name, typeof item === 'string' ? name : { ...item, file: name });
        const covers = ({ files }: Entry): boolean =>
          files.some(({ glob }) => matcher(glob, config.folder, true)(name));
        entries.set(name, config.checks.filter(covers));
      }
    }
    if (!isWhole) this.notices.length = 0;

    const setups = new Map<string, Setup>();
    const keyFor = (file: string): string => {
      const own = entries.get(file) ?? [];
      // A file that is named, but that no glob matches, must not seem to have passed its checks.
      const setup = this.setupFor(own, own.length === 0 || undefined);
      const key = JSON.stringify(setup);
      setups.set(key, setup);
      return key;
    };
    const names = [...(isWhole ? entries : wanted).keys()];
    const keys = new Map(names.map((file) => [file, keyFor(file)]));
    if (endpoints.length > 0 || setups.size === 0) keyFor('');
    const checkers = [...setups.values()].map((setup) => this.checkerFor(setup));
    const referred = new Set(this.loadedFiles.map((file) => paths().resolve(file)));
    const files = [...entries.keys()]
      .filter((file) => wanted.get(file) !== undefined || !referred.has(paths().resolve(file)))
      .map((file) => wanted.get(file) ?? file);
    const inputs = checkers[0]!
      .list([...files, ...endpoints])
      .map((input) => ({ ...input, csv: this.csvFor(entries.get(input.file) ?? []) }));
    if (isWhole && inputs.length === 0) throw new Error(`${config.file}: no file is left to check`);
    const order = [...setups.keys()];
    const tasks = inputs
      .filter(({ file, endpoint }) => keys.has(file) || endpoint !== undefined)
      .map((input) => ({ input, setup: order.indexOf(keys.get(input.file) ?? keyFor('')) }));
    return { inputs, tasks, setups: [...setups.values()] };
  }
}
