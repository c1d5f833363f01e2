declare module '#foreign' {
  type Library = { readonly predicates: readonly import('../lib/foreign.ts').Builtin[] };
  /** Each function initialises its library on the first call. */
  export const foreignLibraries: ReadonlyMap<string, () => Library>;
}
