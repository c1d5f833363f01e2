/** A SPARQL query, as far as it has to be understood before the engine has it. */
import { hasScheme, resolveIri } from '../../web/index.ts';
import { faultAt, type RdfSyntaxError } from '../turtle/tokens.ts';
import { RDF_FIRST, RDF_REST, RDF_TYPE } from '../turtle/vocabulary.ts';
import { escapedName, unescapedName } from './protocol.ts';
import { LITERAL, nameOf, outwards, tokensOf, type Frame, type Token } from './tokens.ts';

export type Form = 'SELECT' | 'ASK' | 'CONSTRUCT' | 'DESCRIBE';

const FORMS = new Set(['SELECT', 'ASK', 'CONSTRUCT', 'DESCRIBE']);
const UPDATES = new Set('INSERT DELETE LOAD CLEAR DROP CREATE ADD MOVE COPY WITH'.split(' '));

let literalParts: RegExp | undefined;

/** Writes each IRI in full, and drops the declarations of prefixes. */
function expanded(query: string, namespaceOf: (alias: string) => string | undefined): Token[] {
  const declared = new Map<string, string>();
  let base = '';
  const iriOf = (text: string, start: number): string => {
    if (text.startsWith('<')) return resolveIri(text.slice(1, -1), base);
    const alias = text.slice(0, text.indexOf(':'));
    const namespace = declared.get(alias) ?? namespaceOf(alias);
    if (namespace === undefined)
      throw faultAt(query, start, `the prefix ${alias}: is not declared`);
    return namespace + text.slice(alias.length + 1).replace(/\\([_~.!$&'()*+,;=/?#@%-])/g, '$1');
  };
  const written = (text: string, start: number): string => {
    const iri = iriOf(text, start);
    return `<${hasScheme(iri) ? iri : escapedName(iri)}>`;
  };
  const tokens = tokensOf(query);
  const result: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const [token, next, third] = [tokens[i]!, tokens[i + 1], tokens[i + 2]];
    const { kind, text, start } = token;
    const isInPrologue = result.every(({ clause }) => clause === 'BASE');
    if (isInPrologue && text === 'PREFIX' && next?.text.endsWith(':') && third?.kind === 'iri') {
      declared.set(next.text.slice(0, -1), iriOf(third.text, start));
      i += 2;
    } else if (kind === 'iri' || kind === 'name') {
      result.push({ ...token, kind: 'iri', text: written(text, start) });
      if (token.clause === 'BASE') base = iriOf(text, start);
    } else {
      const [, quoted, type] =
        (literalParts ??= new RegExp(`^(?:${LITERAL})$`, 'su')).exec(text) ?? [];
      result.push(
        type === undefined ? token : { ...token, text: `${quoted}^^${written(type, start)}` },
      );
    }
  }
  return result;
}

const startsTerm = ({ kind, text }: Token): boolean =>
  (kind !== 'mark' && kind !== 'word') || /^([[(]|true|false)$/.test(text);

export class Query {
  readonly source: string;
  readonly tokens: Token[];
  readonly form: Form;
  private readonly namespaceOf: (alias: string) => string | undefined;

  /** `namespaceOf` knows the prefixes that the query need not declare. @throws RdfSyntaxError */
  constructor(source: string, namespaceOf: (alias: string) => string | undefined) {
    this.source = source;
    this.namespaceOf = namespaceOf;
    this.tokens = expanded(source, namespaceOf);
    const first = this.tokens.find(({ text, kind }) => text !== 'BASE' && kind !== 'iri');
    const word = first?.text ?? '';
    const problem = UPDATES.has(word)
      ? `${word} changes the store, which a query may not do`
      : 'SELECT, ASK, CONSTRUCT or DESCRIBE expected';
    if (!FORMS.has(word)) throw faultAt(source, first?.start ?? source.length, problem);
    this.form = word as Form;
  }

  faultAt({ start }: Token, problem: string): RdfSyntaxError {
    return faultAt(this.source, start, problem);
  }

  /** The query with other text for some of its keywords and variables. */
  replacing(textFor: (token: Token) => string | undefined): Query {
    let { source } = this;
    for (const token of this.tokens.toReversed()) {
      const text = textFor(token);
      if (text !== undefined)
        source =
          source.slice(0, token.start) + text + source.slice(token.start + token.text.length);
    }
    return new Query(source, this.namespaceOf);
  }

  /** The variables that the SELECT at that index names by themselves, or `*`. */
  projection(index: number): string[] {
    const { tokens } = this;
    const end = tokens.findIndex(
      ({ text }, i) =>
        i > index &&
        /^(\{|WHERE|FROM)$/.test(text) &&
        (text !== '{' || tokens[i - 1]!.text !== 'EXISTS'),
    );
    return tokens
      .slice(index, end)
      .filter(
        ({ kind, text, frame }) =>
          frame === tokens[index]!.frame && (kind === 'variable' || text === '*'),
      )
      .map(({ text }) => text.replace(/^[?$]/, ''));
  }

  /** As `write`, without the declaration of a base, so that it can stand inside another. */
  asSubquery(bindings: string): string {
    return this.write(
      this.tokens.map(({ text, clause }) => (clause === 'BASE' ? '' : text)),
      bindings,
    );
  }

  hasWord(...words: string[]): boolean {
    return this.tokens.some(({ kind, text }) => kind === 'word' && words.includes(text));
  }

  /** In the order of their first use. */
  get variables(): string[] {
    return [...new Set(this.tokens.filter(({ kind }) => kind === 'variable').map(nameOf))];
  }

  /** IRIs that include those of all the predicates that it can match; undefined if it can match any. */
  get predicates(): Set<string> | undefined {
    const { tokens } = this;
    const mayMatchAny = tokens.some(({ kind, text, frame, clause }, i) => {
      const isInPattern =
        frame.kind === 'group' || (frame.kind === 'data' && frame.parent !== undefined);
      if (!isInPattern || clause === 'SELECT' || clause === 'VALUES') return false;
      // A path of length 0 ranges over all nodes.
      if (kind !== 'variable')
        return text === '!' || text === '*' || text === '?' || text === 'GRAPH';
      const [before, after] = [tokens[i - 1]!, tokens[i + 1]];
      const isSubject = /^[{}.]$/.test(before.text) || before.frame.kind === 'expression';
      return !isSubject && after !== undefined && startsTerm(after);
    });
    if (mayMatchAny || this.form === 'DESCRIBE') return undefined;
    const iris = tokens
      .filter(({ kind }) => kind === 'iri')
      .map(({ text }) => unescapedName(text.slice(1, -1)));
    return new Set([...iris, RDF_FIRST, RDF_REST, ...(this.hasWord('a') ? [RDF_TYPE] : [])]);
  }

  /**
   * The query from the texts of its tokens. `bindings` is a pattern that gives variables their values
   * beforehand. It joins each group whose meaning could depend on them, as in appendix A of SHACL.
   */
  write(texts = this.tokens.map(({ text }) => text), bindings = ''): string {
    const { tokens } = this;
    const isShortForm = tokens.some(
      ({ text }, i) => text === 'CONSTRUCT' && tokens[i + 1]?.text !== '{',
    );
    const opening = tokens.findIndex(({ text }) => text === '{');
    const template = texts.slice(opening, tokens.findIndex(({ text }) => text === '}') + 1);
    const pieces = tokens.map(({ text, frame }, i) => {
      if (bindings === '') return texts[i]!;
      if (text === 'CONSTRUCT' && isShortForm) return [text, ...template].join(' ');
      return text === '{' && needsBindings(frame) ? `{ ${bindings}` : texts[i]!;
    });
    return this.spaced(pieces).join('');
  }

  /** Each text with the space after it. Oxigraph takes none between some functions and their bracket. */
  spaced(texts: string[]): string[] {
    const { tokens } = this;
    return texts.map((text, i) =>
      tokens[i]!.kind === 'word' && tokens[i + 1]?.text === '(' ? text : `${text} `,
    );
  }
}

function needsBindings(frame: Frame): boolean {
  const { kind, words, opener, parent } = frame;
  if (kind !== 'group' || words.has('SELECT')) return false;
  if (opener !== 'EXISTS' && (parent!.parent === undefined || parent!.words.has('SELECT')))
    return true;
  // EXISTS hands its bindings down by itself.
  if ([...outwards(frame)].some((each) => each.opener === 'EXISTS')) return false;
  const isFiltered = words.has('FILTER') && opener !== 'OPTIONAL';
  return isFiltered || words.has('BIND') || words.has('OPTIONAL');
}
