/** Made by the build from the files under `prolog/`. */
declare module '#library' {
  /** Source text by path, such as `library/lists.pl`. */
  export const sources: import('./platform/host.ts').Embedded;
  /** The image of the library at such a path, if the build has made one. */
  export function imageOf(path: string): import('./terms/image.ts').Image | undefined;
  /** The path that defines each autoloadable `Name/Arity`. */
  export const autoloadIndex: ReadonlyMap<string, string>;
  /** The meta_predicate arguments of those, so that expansion need not load them. */
  export const autoloadedMeta: ReadonlyMap<string, readonly (string | number)[]>;
  export const version: string;
}

/** The build chooses `platform/node/` or `platform/browser/`. */
declare module '#platform' {
  export const platform: import('./platform/platform.ts').Platform;
}

/** Made by the build from `lib/kernel`. */
declare module '#kernel' {
  /** The WebAssembly form, in base64. */
  export const binary: string;
  /** Makes an instance of the JavaScript form. */
  export function portableKernel(
    host: typeof import('./kernel/host.ts'),
  ): typeof import('./kernel/index.ts') & { useBuffer(buffer: ArrayBuffer): void };
}
