/**
 * Oxigraph keeps a number or a date as its value, so it would give back `"01"^^xsd:int` as 1, of
 * another datatype. Such a literal is therefore given a marked datatype, under which it stays as
 * written, and a query takes the mark off wherever it computes with the value.
 */
import { XSD } from '../turtle/vocabulary.ts';
import type { Token } from './tokens.ts';

export const MARK = 'x-hornbeam:as-written:';

const INTEGER = /^(?:0|-?[1-9]\d*)$/;
const DECIMAL = /^(?!-0$)-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?$/;
const MOMENT = /^(?!-0000|(?:.*T)?24:|.*(?:[+-]00:00$|\.\d*0(?!\d)))/;
const NEVER = /(?!)/;
const shortDecimal = (digits: number): RegExp =>
  new RegExp(`(?=^.{1,${digits}}$)${DECIMAL.source}`);

/** For each datatype that it keeps by value, texts that it is sure to give back unchanged. */
const KEPT = new Map(
  Object.entries({
    boolean: /^(?:true|false)$/,
    integer: INTEGER,
    decimal: DECIMAL,
    float: shortDecimal(6),
    double: shortDecimal(15),
    'dateTime date time gYear gYearMonth gMonthDay gMonth gDay': MOMENT,
    'dateTimeStamp duration yearMonthDuration dayTimeDuration': NEVER,
    'long int short byte unsignedLong unsignedInt unsignedShort unsignedByte': NEVER,
    'positiveInteger negativeInteger nonPositiveInteger nonNegativeInteger': NEVER,
  }).flatMap(([names, texts]) => names.split(' ').map((name) => [XSD + name, texts] as const)),
);

export const markedType = (text: string, datatype: string): string =>
  KEPT.get(datatype)?.test(text) === false ? MARK + datatype : datatype;

/** The same for a literal of a query, whose datatype is written in full. */
function markedConstant(literal: string): string {
  let typed = /^(["']+)([^"']*)\1\^\^<(.*)>$/.exec(literal)?.slice(2);
  if (!/^["']/.test(literal)) {
    const name = /e/i.test(literal) ? 'double' : literal.includes('.') ? 'decimal' : 'integer';
    typed = [literal, XSD + name];
  }
  const [text = '', datatype = ''] = typed ?? [];
  return markedType(text, datatype) === datatype ? literal : `"${text}"^^<${MARK}${datatype}>`;
}

/** These look at a term and not at its value. */
const ON_TERMS = new Set(
  'STR LANG BOUND DATATYPE SAMETERM COUNT SAMPLE GROUP_CONCAT ISIRI ISURI ISBLANK ISLITERAL'.split(
    ' ',
  ),
);

/** Whether the token stands for a term as such, alone, rather than being computed with. */
function standsAsTerm(tokens: Token[], index: number): boolean {
  const { frame, clause } = tokens[index]!;
  if (frame.kind !== 'expression') return clause !== 'ORDER';
  const [before, after] = [tokens[index - 1]!.text, tokens[index + 1]?.text ?? ''];
  if (before === 'AS' || (before === '(' && after === 'AS')) return true;
  return ON_TERMS.has(frame.opener) && /^([(,]|DISTINCT)$/.test(before) && /^[),;]$/.test(after);
}

/** The texts of the tokens, for a store that has marked literals if `hasMarks`. */
export function withMarks(tokens: Token[], hasMarks: boolean): string[] {
  const texts = tokens.map(({ kind, text, clause }, i) =>
    kind === 'literal' && !/^(LIMIT|OFFSET)$/.test(clause) && standsAsTerm(tokens, i)
      ? markedConstant(text)
      : text,
  );
  if (!hasMarks && texts.every((text, i) => text === tokens[i]!.text)) return texts;
  const unmarked = (type: string): string => `IRI(STRAFTER(STR(${type}), "${MARK}"))`;
  const ifMarked = (type: string, then: string, otherwise: string): string =>
    `COALESCE(IF(STRSTARTS(STR(${type}), "${MARK}"), ${then}, ${otherwise}), ${otherwise})`;
  for (const [i, { kind, frame }] of tokens.entries()) {
    if (kind !== 'variable' && kind !== 'literal') continue;
    const [term, type] = [texts[i]!, `DATATYPE(${texts[i]})`];
    if (!standsAsTerm(tokens, i)) {
      if (kind === 'variable')
        texts[i] = ifMarked(type, `STRDT(STR(${term}), ${unmarked(type)})`, term);
    } else if (frame.opener === 'DATATYPE')
      [texts[i - 2], texts[i]] = ['COALESCE', ifMarked(type, unmarked(type), type)];
  }
  return texts;
}
