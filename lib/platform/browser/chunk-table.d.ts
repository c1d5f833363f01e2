/** Made by the browser build. */
declare module '#chunks' {
  export const importers: ReadonlyMap<string, () => Promise<{ default: () => unknown }>>;
  /** The chunks that each file under `prolog/` needs. */
  export const needs: ReadonlyMap<string, readonly string[]>;
}
