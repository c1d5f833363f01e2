/** The options of load_files/2. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { LoadOptions } from '../../loader/load.ts';
import { mustBeEncoding } from '../../streams/encodings.ts';
import { domainError, permissionError } from '../../terms/errors.ts';
import type { Options } from '../../terms/options.ts';
import type { Term } from '../../terms/types.ts';
import { mustBeSeconds } from '../io/clock.ts';

/** The options that set a flag for as long as the file loads. */
function fileFlags(m: Machine, options: Options): Map<string, Term> {
  const flags = new Map<string, Term>();
  const [optimises, isSilent, isSandboxed] = ['optimise', 'silent', 'sandboxed'].map((name) =>
    options.boolean(name),
  );
  if (isSandboxed === false && m.runtime.flags.get('sandboxed_load') === 'true')
    throw permissionError('leave', 'sandbox', '-');
  if (optimises !== undefined) flags.set('optimise', String(optimises));
  if (isSilent !== undefined) flags.set('verbose_load', isSilent ? 'silent' : 'normal');
  if (isSandboxed) flags.set('sandboxed_load', 'true');
  return flags;
}

export function loadOptions(m: Machine, options: Options): LoadOptions {
  const condition = options.oneOf('if', ['true', 'changed', 'not_loaded', 'exists']);
  const onError = options.oneOf('on_error', ['print', 'throw']);
  const original = options.text('derived_from');
  if (options.oneOf('format', ['source', 'qlf']) === 'qlf')
    throw domainError('format', 'qlf', 'Hornbeam has no quick-load files: load the source');
  return {
    condition: condition === 'exists' ? 'changed' : condition,
    imports: options.get('imports'),
    reexports: options.boolean('reexport'),
    mustBeModule: options.boolean('must_be_module'),
    moduleName: options.atom('module'),
    redefinesModule: options.oneOf('redefine_module', ['true', 'false', 'ask']) === 'true',
    encoding: options.read('encoding', mustBeEncoding),
    throwsErrors: onError && onError === 'throw',
    modified: options.read('modified', mustBeSeconds),
    original: original && m.runtime.host.absolute(original),
    flags: fileFlags(m, options),
    dialect: options.atom('dialect'),
    checksScript: options.boolean('check_script'),
    isScript: options.boolean('script'),
    registers: options.boolean('register'),
    scopesSettings: options.boolean('scope_settings'),
  };
}
