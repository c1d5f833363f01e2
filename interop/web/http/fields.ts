/** Header fields as terms. A field is `name(Value)`, in lower case and with `_` for `-`. */
import {
  compound,
  domainError,
  Float,
  latin1Text,
  list,
  Var,
  type Term,
} from '../../../lib/foreign.ts';

type Parameter = [name: string, value: string];

export function utf8Octets(text: string): string {
  return /^[\0-\x7f]*$/.test(text) ? text : latin1Text(new TextEncoder().encode(text));
}

export function fieldName(header: string): string {
  return header.toLowerCase().replaceAll('-', '_');
}

export function headerName(field: string): string {
  return field.replaceAll('_', '-').replace(/(?<=^|-)[a-z]/g, (first) => first.toUpperCase());
}

/** A header's value as bytes. No text can end the line, and so begin a header of its own. */
export function mustBeHeader(name: string, value: string): string {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[^\t -~\x80-\uffff]/.test(value))
    throw domainError('http_header', compound('=', name, value));
  return /[\u0100-\uffff]/.test(value) ? utf8Octets(value) : value;
}

/** Splits at each separator that is not between quotes, and drops empty items. */
function items(text: string, separator: ';' | ','): string[] {
  const item =
    separator === ';' ? /(?:"(?:\\.|[^"\\])*"?|[^";])+/gs : /(?:"(?:\\.|[^"\\])*"?|[^",])+/gs;
  return (text.match(item) ?? []).map((each) => each.trim()).filter((each) => each !== '');
}

function assignment(item: string): Parameter | undefined {
  const at = item.indexOf('=');
  if (at < 0) return undefined;
  const value = item.slice(at + 1).trim();
  const isQuoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
  return [
    item.slice(0, at).trim(),
    isQuoted ? value.slice(1, -1).replace(/\\(["\\])/g, '$1') : value,
  ];
}

function parameter(item: string): Parameter {
  const [name, value] = assignment(item) ?? [item, 'true'];
  return [name.toLowerCase(), value];
}

export function pairList(entries: Iterable<readonly [string, string]>): Term {
  return list(Array.from(entries, ([name, value]) => compound('=', name, value)));
}

export interface Media {
  readonly type: string;
  readonly subtype: string;
  readonly parameters: Parameter[];
}

export function mediaOf(text: string): Media | undefined {
  const [first = '', ...rest] = items(text, ';');
  const [type, subtype, more] = first.toLowerCase().split('/');
  if (subtype === undefined || more !== undefined) return undefined;
  return { type: type!, subtype, parameters: rest.map(parameter) };
}

function typeTerm({ type, subtype }: Media): Term {
  return compound('/', type === '*' ? new Var() : type, subtype === '*' ? new Var() : subtype);
}

/** The most wanted first. */
function acceptTerm(text: string): Term {
  const ranges = items(text, ',').flatMap((item) => {
    const media = mediaOf(item);
    if (media === undefined) return [];
    const { type, subtype, parameters } = media;
    const at = parameters.findIndex(([name, value]) => name === 'q' && /^\d*\.?\d+$/.test(value));
    const quality = at < 0 ? 1 : Number(parameters[at]![1]);
    const [own, extensions] =
      at < 0 ? [parameters, []] : [parameters.slice(0, at), parameters.slice(at + 1)];
    const detail = own.length - 1000 * [type, subtype].filter((part) => part === '*').length;
    const term = compound(
      'media',
      typeTerm(media),
      pairList(own),
      new Float(quality),
      pairList(extensions),
    );
    return [{ quality, detail, term }];
  });
  ranges.sort((a, b) => b.quality - a.quality || b.detail - a.detail);
  return list(ranges.map(({ term }) => term));
}

function count(text: string | undefined): number | undefined {
  return /^\s*\d{1,15}\s*$/.test(text ?? '') ? Number(text) : undefined;
}

export function splitHost(text: string): [host: string, port: number | undefined] {
  const at = text.lastIndexOf(':');
  const port = at < 0 ? undefined : count(text.slice(at + 1));
  return [port === undefined ? text : text.slice(0, at), port];
}

/** The term for a field that has a structure, if the text has that structure. */
export function parsedValue(name: string, text: string): Term | undefined {
  switch (name) {
    case 'content_length':
      return count(text);
    case 'status':
      return count(text.trim().split(' ')[0]);
    case 'accept':
      return acceptTerm(text);
    case 'content_type': {
      const media = mediaOf(text);
      return media && compound('media', typeTerm(media), pairList(media.parameters));
    }
    case 'content_disposition': {
      const [kind = '', ...rest] = items(text, ';');
      return compound('disposition', kind, pairList(rest.map(parameter)));
    }
    case 'cookie':
      return pairList(
        text
          .split(';')
          .map(assignment)
          .filter((pair) => pair !== undefined),
      );
    case 'set_cookie': {
      const [first = '', ...rest] = items(text, ';');
      const pair = assignment(first);
      return pair && compound('set_cookie', ...pair, pairList(rest.map(parameter)));
    }
    case 'host': {
      const [host, port] = splitHost(text);
      return port === undefined ? host : compound(':', host, port);
    }
    case 'range': {
      const [, unit, from, to] = /^\s*(\w+)=(\d{1,15})-(\d{0,15})\s*$/.exec(text) ?? [];
      return unit === undefined ? undefined : compound(unit, Number(from), count(to) ?? 'end');
    }
    default:
      return undefined;
  }
}

export function fieldTerm(name: string, text: string): Term {
  return compound(name, (name === 'content_type' ? undefined : parsedValue(name, text)) ?? text);
}
