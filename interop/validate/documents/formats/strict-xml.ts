/** Holds XML to its standard: well-formedness, namespaces and its DTD. library(sgml) repairs much. */
import type { ErrorDetail } from 'libxml2-wasm';
import { Thrown, type Host } from '../../../../lib/foreign.ts';
import { bytesOf } from '../bytes.ts';
import { Malformed, type Problem } from '../content.ts';
import { Lines, START } from '../lines.ts';
import { folderOf } from '../syntaxes.ts';
import { decode, tidied } from '../text.ts';
import { diagnose } from './libxml2.ts';
import { doctypePosition, faultOf } from './xml-faults.ts';

const ERROR_LEVEL = 2;
const NOT_LOADED = /^failed to load /;
/** The standard on namespaces does not ask a parser to check this, and real documents break it. */
const IRRELEVANT = /is not a valid URI/;

const UNDECLARED = /^(No declaration for|root and DTD name|Validation failed: no DTD)/;
/** An entity that holds elements, or is a file. */
const STRUCTURED_ENTITY = /<!ENTITY\s+(%\s+)?[^\s%]+\s+(SYSTEM|PUBLIC|"[^"]*<|'[^']*<)/;
const BLANK = String.raw`#(?:0*(?:9|1[03]|32)|x0*(?:[9aAdD]|20));`;
const BLANK_REFERENCE = new RegExp(`(?<=>\\s*)&${BLANK}(?=\\s*<)|(?<=&#38;)${BLANK}`, 'g');

export interface Verdict {
  /** The faults against the DTD, and what could not be checked. */
  readonly problems: Problem[];
  readonly isDtdMissing: boolean;
  /** The first use of an entity that the missing DTD may declare. */
  readonly unknownEntity: Malformed | undefined;
}

const errorsIn = (details: ErrorDetail[]): ErrorDetail[] =>
  details.filter(
    ({ level, message }) =>
      level >= ERROR_LEVEL && !IRRELEVANT.test(message) && !NOT_LOADED.test(message),
  );

export function readDtd(host: Host, path: string | undefined, url: string): string | undefined {
  if (path === undefined || /^[a-z][a-z\d+.-]+:/i.test(url)) return undefined;
  try {
    const name = decodeURIComponent(url);
    const file = name.startsWith('/') ? name : folderOf(path) + name;
    if (host.status(file)?.isFile !== true) return undefined;
    return tidied(decode(bytesOf(host, { file })));
  } catch (error) {
    if (error instanceof URIError || (error instanceof Thrown && error.catchable)) return undefined;
    throw error;
  }
}

/** The files of a DTD, by URL. Undefined for one that may not be read. */
type Parts = ReadonlyMap<string, string | undefined>;

/**
 * Shows libxml2 two things that it would not hold against the DTD: a reference to a blank, which is
 * text even between elements, and the attribute `xmlns:xml`.
 */
const exposed = (text: string): string =>
  text
    .replace(BLANK_REFERENCE, (reference) => reference.replace(/#.*/, '#95;'))
    .replace(/(?<=\s)xmlns:xml(?=[\s=])/g, 'xmlns-xml');

function validityFaults(lines: Lines, parts: Parts): Malformed[] {
  const { text } = lines;
  let hasExternalEntity = false;
  const details = diagnose(exposed(text), true, (url) => {
    hasExternalEntity ||= !parts.has(url);
    const part = parts.get(url);
    return part && exposed(part);
  });
  if (hasExternalEntity) {
    const reference = details.findLast(({ message }) => NOT_LOADED.test(message));
    const message = 'this refers to an entity in another file, which is never read';
    throw faultOf(lines, { level: ERROR_LEVEL, line: 0, col: 0, ...reference, message });
  }
  if ([...parts.values()].includes(undefined)) return [];
  // Many documents have a DOCTYPE only to name pieces of text, and mean no rules by it.
  const hasRules =
    [text, ...parts.values()].some((each) => each!.includes('<!ELEMENT')) ||
    (parts.size === 0 && STRUCTURED_ENTITY.test(text));
  return errorsIn(details)
    .filter(({ message }) => hasRules || !UNDECLARED.test(message))
    .map((detail) => faultOf(lines, { ...detail, col: 0 }));
}

/**
 * `path` is where the document is on disk; one that is not there reads no DTD from disk either.
 * @throws Malformed unless the document is well-formed.
 */
export function judgeXml(host: Host, lines: Lines, path: string | undefined): Verdict {
  const { text } = lines;
  if (text === '') throw new Malformed('the file is empty', START);
  // Without validation, libxml2 asks for the parts of the DTD, and for no other entity.
  const parts = new Map<string, string | undefined>();
  const details = diagnose(text, false, (url) => {
    if (!parts.has(url)) parts.set(url, readDtd(host, path, url));
    return parts.get(url);
  });
  const isDtdMissing = [...parts.values()].includes(undefined);
  const isUnknown = ({ message }: ErrorDetail): boolean => /^Entity .* not defined/.test(message);
  const unknown = details.find(isUnknown);
  const fault =
    errorsIn(details).find((detail) => !isUnknown(detail)) ?? (isDtdMissing ? undefined : unknown);
  if (fault !== undefined) throw faultOf(lines, fault);
  const hasDeclarations = parts.size > 0 || /<!(ELEMENT|ATTLIST|ENTITY|NOTATION)/.test(text);
  const problems: Problem[] = hasDeclarations ? validityFaults(lines, parts) : [];
  if (isDtdMissing) {
    const message = 'this DTD is in no local file that may be read, so it is not applied';
    problems.push({ severity: 'warning', message, position: doctypePosition(lines) });
  }
  return { problems, isDtdMissing, unknownEntity: unknown && faultOf(lines, unknown) };
}

const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** In XML, bytes that are not in the document's encoding are an error. */
export function mustMatchEncoding(bytes: Uint8Array, lines: Lines): void {
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(lines.text)?.[1] ?? 'UTF-8';
  if (/^utf-8$/i.test(declared) && isAscii(lines.text)) return;
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(declared);
  } catch {
    throw new Malformed(`the encoding ${declared} is not known`, START);
  }
  if (decoder.encoding !== 'utf-8' || isAscii(lines.text) || bytes.includes(0)) return;
  const strict = tidied(decoder.decode(bytes));
  if (!strict.includes('\ufffd')) return;
  const at = Array.from(strict.matchAll(/\ufffd/g), ({ index }) => index).find(
    (index) => lines.text[index] !== '\ufffd',
  );
  if (at === undefined) return;
  throw new Malformed(
    'this byte is not UTF-8; save the file as UTF-8, or declare its encoding, such as "windows-1252"',
    new Lines(strict).positionAt(at),
  );
}
