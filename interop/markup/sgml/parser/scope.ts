import type { Term } from '../../../../lib/foreign.ts';

/** The prefixes in force. Elements that declare none share their parent's scope. */
export class Scope {
  readonly elementNames = new Map<string, Term>();
  readonly attributeNames = new Map<string, Term>();
  private readonly prefix: string | undefined;
  private readonly uri: string;
  private readonly outer: Scope | undefined;
  /** The prefixes of all scopes of this parser, so that an undeclared one needs no search. */
  private readonly everDeclared: Set<string | undefined>;
  private found: Map<string, string | undefined> | undefined = undefined;

  /** The empty prefix stands for the default namespace. */
  constructor(outer?: Scope, prefix?: string, uri = '') {
    this.outer = outer;
    this.prefix = prefix;
    this.uri = uri;
    this.everDeclared = (outer?.everDeclared ?? new Set<string | undefined>()).add(prefix);
  }

  uriOf(prefix: string): string | undefined {
    if (this.prefix === prefix) return this.uri;
    if (!this.everDeclared.has(prefix)) return undefined;
    let scope = this.outer;
    while (scope !== undefined && scope.prefix !== prefix && !scope.found?.has(prefix))
      scope = scope.outer;
    const uri = scope?.prefix === prefix ? scope.uri : scope?.found!.get(prefix);
    (this.found ??= new Map()).set(prefix, uri);
    return uri;
  }
}
