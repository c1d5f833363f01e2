/** IRIs, prefixes and literals in Turtle's notation. */
import { compareText, numberText, type Options, type Term } from '../../../lib/foreign.ts';
import { numericValue } from '../store/literal-search.ts';
import { LOCAL_NAME, PREFIX_NAME, XSD } from '../turtle/vocabulary.ts';
import { resolveIri, percentEncode } from '../../web/index.ts';
import { textLiteral, type Graph } from './graph.ts';

const IS_LOCAL_NAME = new RegExp(`^(?:${LOCAL_NAME})?$`, 'u');
const IS_PREFIX_NAME = new RegExp(`^(?:${PREFIX_NAME})?$`, 'u');
const BARE_FORMS = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}double`, /^[+-]?(?:\d+\.\d*|\.?\d+)e[+-]?\d+$/i],
  [`${XSD}boolean`, /^(?:true|false)$/],
]);
const ESCAPES: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function codeEscape(character: string): string {
  const digits = character.codePointAt(0)!.toString(16).toUpperCase();
  return digits.length > 4 ? `\\U${digits.padStart(8, '0')}` : `\\u${digits.padStart(4, '0')}`;
}

function namespaceOf(iri: string): string {
  return iri.slice(0, Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/')) + 1);
}

export class TurtleTerms {
  /** The alias of each namespace that is declared. */
  readonly aliases = new Map<string, string>();
  readonly base: string | undefined;
  private readonly maxCode: number;
  private readonly abbreviates: boolean;
  private readonly canonizes: boolean;
  private readonly isNTriples: boolean;
  private readonly names = new Map<string, string>();

  constructor(options: Options, maxCode: number, isNTriples: boolean) {
    this.maxCode = maxCode;
    this.isNTriples = isNTriples;
    this.base = isNTriples ? undefined : options.text('base');
    this.abbreviates = !isNTriples && (options.boolean('abbreviate_literals') ?? true);
    this.canonizes = options.boolean('canonize_numbers') ?? false;
  }

  /** Declares the known namespaces that are used, and if `invents`, others that are used twice. */
  choosePrefixes(
    graphs: Graph[],
    known: [string, string][],
    declaresAll: boolean,
    invents: boolean,
  ): void {
    const usable = known.filter(([alias]) => IS_PREFIX_NAME.test(alias) && this.fits(alias));
    const counts = new Map<string, number>();
    for (const graph of graphs)
      for (const iri of graph.iris()) counts.set(iri, (counts.get(iri) ?? 0) + 1);
    const unknown = new Map<string, number>();
    for (const [iri, count] of counts) {
      const entry = usable.find(([, namespace]) => this.localName(iri, namespace) !== undefined);
      const namespace = namespaceOf(iri);
      if (entry !== undefined) this.aliases.set(entry[1], entry[0]);
      else if (/:\/\/./.test(namespace) && this.localName(iri, namespace))
        unknown.set(namespace, (unknown.get(namespace) ?? 0) + count);
    }
    if (declaresAll) for (const [alias, namespace] of usable) this.aliases.set(namespace, alias);
    const taken = new Set(known.map(([alias]) => alias));
    let serial = 0;
    for (const [namespace, count] of invents
      ? [...unknown].sort(([a], [b]) => compareText(a, b))
      : []) {
      if (count < 2) continue;
      let alias = /\/([a-z]\w*)[#/]$/i.exec(namespace)?.[1];
      while (alias === undefined || taken.has(alias)) alias = `ns${++serial}`;
      taken.add(alias);
      this.aliases.set(namespace, alias);
    }
  }

  iri(iri: string): string {
    let name = this.names.get(iri);
    if (name === undefined) this.names.set(iri, (name = this.prefixed(iri) ?? this.reference(iri)));
    return name;
  }

  reference(iri: string, base = this.base): string {
    const relative = base === undefined ? iri : iri.slice(base.lastIndexOf('/') + 1);
    const text = resolveIri(relative, base ?? '') === iri ? relative : iri;
    // Turtle allows these characters in no form, not even as \u escapes.
    return `<${this.narrowed(percentEncode(text, /[^!-\u{10ffff}]|[<>"{}|^`\\]/gu))}>`;
  }

  literal(object: Term): string {
    const {
      text: given,
      language,
      datatype = this.isNTriples ? `${XSD}string` : undefined,
    } = textLiteral(object);
    const number = this.canonizes ? numericValue({ value: given, datatype }) : undefined;
    const text = number === undefined || given.includes('INF') ? given : numberText(number);
    if (this.abbreviates && BARE_FORMS.get(datatype ?? '')?.test(text)) return text;
    const quoted = `"${this.narrowed(text.replace(/["\\\p{Cc}]/gu, (found) => ESCAPES[found] ?? codeEscape(found)))}"`;
    if (language !== undefined) return `${quoted}@${language}`;
    return datatype === undefined ? quoted : `${quoted}^^${this.iri(datatype)}`;
  }

  private prefixed(iri: string): string | undefined {
    const usual = namespaceOf(iri);
    for (const namespace of this.aliases.has(usual) ? [usual] : this.aliases.keys()) {
      const local = this.localName(iri, namespace);
      if (local !== undefined) return `${this.aliases.get(namespace)}:${local}`;
    }
    return undefined;
  }

  private localName(iri: string, namespace: string): string | undefined {
    if (!iri.startsWith(namespace)) return undefined;
    const local = iri.slice(namespace.length);
    return IS_LOCAL_NAME.test(local) && this.fits(local) ? local : undefined;
  }

  private fits(text: string): boolean {
    return this.narrowed(text) === text;
  }

  /** Escapes what the stream's encoding lacks. */
  private narrowed(text: string): string {
    if (this.maxCode >= 0x10ffff) return text;
    return text.replace(/[^ -~]/gu, (found) =>
      found.codePointAt(0)! > this.maxCode ? codeEscape(found) : found,
    );
  }
}
