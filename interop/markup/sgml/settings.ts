/** What set_sgml_parser/2 and the options of sgml_parse/2 choose. */
import { isLowerAscii } from './characters.ts';

export const DIALECTS = [
  'sgml',
  'html',
  'html4',
  'html5',
  'xhtml',
  'xhtml5',
  'xml',
  'xmlns',
] as const;
export type Dialect = (typeof DIALECTS)[number];

export const SPACE_MODES = ['strict', 'preserve', 'sgml', 'default', 'remove'] as const;
export type SpaceMode = (typeof SPACE_MODES)[number];

export const DEFAULT_MAX_DEPTH = 1_000_000;

export class Settings {
  dialect: Dialect = 'sgml';
  isXml = false;
  isHtml = false;
  space: SpaceMode = 'sgml';
  shortTags = true;
  /** The encoding of bytes that say nothing of their own, as `TextDecoder` names it. */
  encoding = 'latin1';
  /** Whether `encoding` was asked for, rather than implied by the dialect. */
  hasEncoding = false;
  /** What becomes of the case of attribute values that are tokens. */
  tokenCase: 'lower' | 'preserving' | 'sensitive' = 'lower';
  convertsNumbers = false;
  addsDefaults = true;
  ignoresDoctype = false;
  readsSystemEntities = false;
  /** Whether a document may name DTD files. Undefined leaves it to where the document is from. */
  readsExternalDtd: boolean | undefined = undefined;
  keepsPrefixes = false;
  keepsComments = false;
  obeysXmlSpace = true;
  qualifiesAttributes = false;
  reportsMissingNamespaces = true;
  valuesAreStrings = false;
  recordsPositions = false;
  /** The longest piece of text, in bytes at four a character. */
  maxMemory = Infinity;
  maxDepth = DEFAULT_MAX_DEPTH;
  /** Undefined for the default, which grows with the input. */
  maxExpansion: number | undefined = undefined;

  setDialect(dialect: Dialect): void {
    this.dialect = dialect;
    this.isXml = dialect.startsWith('x');
    this.isHtml = dialect.startsWith('html');
    this.space = this.isXml ? 'preserve' : 'sgml';
    this.shortTags = dialect === 'sgml';
    this.tokenCase = this.isXml ? 'sensitive' : 'lower';
    if (!this.hasEncoding) this.encoding = this.isXml || dialect === 'html5' ? 'utf-8' : 'latin1';
  }

  /** The name of an element or attribute, as the DTD keeps it. */
  fold(name: string): string {
    return this.isXml || isLowerAscii(name) ? name : name.toLowerCase();
  }
}
