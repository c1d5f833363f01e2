/** From the files and folders that are named to the list of files to check. */
import { compareText, type Host } from '../../../lib/foreign.ts';
import { bytesOf, type DataFile } from './bytes.ts';
import { STANDARD_INPUT, syntaxByExtension, syntaxOf, type Input } from './syntaxes.ts';

/** A path, or a file in memory, whose name gives its format and appears in the findings. */
export type ValidationInput = string | { file: string; content: string | Uint8Array };

/** A SPARQL endpoint, to check against the shapes. */
export interface EndpointInput {
  endpoint: string;
}

function endpointInput({ endpoint }: EndpointInput): Input {
  if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint))
    throw new TypeError('An endpoint is a URL that starts with http:// or https://');
  const { href } = Object.assign(new URL(endpoint), { username: '', password: '' });
  return { file: href, content: '', syntax: 'turtle', endpoint };
}

/** A pipe can be read only once, so its content is kept. */
export function settled(host: Host, file: string): DataFile {
  return host.status(file)?.isFile === false
    ? { file, content: bytesOf(host, { file }) }
    : { file };
}

export function inputFor(host: Host, given: ValidationInput): Input {
  const { file, content } = typeof given === 'string' ? { file: given, content: undefined } : given;
  const hasContent = typeof content === 'string' || content instanceof Uint8Array;
  if (typeof file !== 'string' || (typeof given !== 'string' && !hasContent))
    throw new TypeError('An input is a path, or { file, content } with text or bytes');
  if (!hasContent && host.status(file) === undefined)
    throw new Error(`${file}: no such file or folder, or it may not be read`);
  const data = hasContent ? { file, content } : settled(host, file);
  const syntax = syntaxOf(host, data);
  if (syntax !== undefined) return { ...data, syntax };
  throw new Error(
    file === STANDARD_INPUT
      ? 'cannot tell the format of standard input; give it a name, as in --stdin-name data.yaml'
      : `${file}: cannot tell its format; name it .xml, .html, .json, .yaml, .toml, .csv, .xlsx, .ttl or .rdf`,
  );
}

/** Hidden files, the lock files of office programs, and installed packages. */
const isPassedOver = (name: string): boolean => /^(\.|~\$|node_modules$)/.test(name);

/** `seen` has the identity of each file and folder that is not to be listed again. */
function* filesIn(host: Host, folder: string, seen: Set<string>): Generator<Input, void> {
  const prefix = folder === '.' ? '' : folder.replace(/[\\/]*$/, '/');
  for (const name of host.list(folder).sort(compareText)) {
    if (isPassedOver(name)) continue;
    const file = prefix + name;
    const status = host.status(file);
    if (status === undefined || seen.has(status.identity)) continue;
    const syntax = status.isFile ? syntaxByExtension(name) : undefined;
    if (status.isDirectory || syntax !== undefined) seen.add(status.identity);
    if (status.isDirectory) yield* filesIn(host, file, seen);
    else if (syntax !== undefined) yield { file, syntax };
  }
}

/** Sorted by name, each file once. In folders, the files in `excluded` are passed over. */
export function listInputs(
  host: Host,
  given: readonly (ValidationInput | EndpointInput)[],
  excluded: readonly string[],
): Input[] {
  const inputs = new Map<string, Input>();
  for (const item of given) {
    const status = typeof item === 'string' ? host.status(item) : undefined;
    let found: Input[];
    if (typeof item === 'object' && item !== null && 'endpoint' in item)
      found = [endpointInput(item)];
    else if (typeof item !== 'string' || status?.isDirectory !== true)
      found = [inputFor(host, item)];
    else {
      const seen = excluded.flatMap((file) => host.status(file)?.identity ?? []);
      found = [...filesIn(host, item, new Set([status.identity, ...seen]))];
      if (found.length === 0) throw new Error(`${item}: this folder holds no data files`);
    }
    for (const input of found) {
      const path = host.absolute(input.file);
      const earlier = inputs.get(path);
      if (earlier === undefined) inputs.set(path, input);
      else if (earlier.content !== input.content)
        throw new TypeError(`Two inputs are called ${input.file}`);
    }
  }
  return [...inputs.values()].sort((a, b) => compareText(a.file, b.file));
}
