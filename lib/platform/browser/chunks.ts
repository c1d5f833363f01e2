/** The parts of the browser build that are fetched on demand. Being code, they serve every instance. */
import { importers, needs } from '#chunks';

/** A package runs only when it is first used: one compiles WebAssembly, which a page may forbid. */
const arrived = new Map<string, () => unknown>();
const started = new Map<string, unknown>();

/** Undefined if the library file, such as `library/sgml.pl`, has all its code. */
export function missingCode(file: string): (() => Promise<unknown>) | undefined {
  const missing = needs.get(file)?.filter((name) => !arrived.has(name)) ?? [];
  if (missing.length === 0) return undefined;
  return () =>
    Promise.all(
      missing.map(async (name) => arrived.set(name, (await importers.get(name)!()).default)),
    );
}

export function chunk(name: string): unknown {
  if (!started.has(name) && arrived.has(name)) started.set(name, arrived.get(name)!());
  if (started.has(name)) return started.get(name);
  const library = name === 'n3Lexer' ? "'semweb/turtle'" : '...';
  throw new Error(`The package ${name} is not loaded: await prolog.preload(${library}) first`);
}

export function needsNode(name: string): never {
  throw new Error(`This needs Node.js, for ${name}`);
}
