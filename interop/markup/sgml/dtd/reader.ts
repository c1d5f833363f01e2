/** Reads declarations: a DOCTYPE, its internal subset, and the files that they name. */
import { abridge, SEMICOLON, skipBlanks, skipName, startsName } from '../characters.ts';
import type { Place } from '../input/source.ts';
import type { ParserState } from '../parser/state.ts';
import { entityText, referencedCharacter } from '../parser/references.ts';
import { delimiterPattern } from './delimiters.ts';
import { INCOMPLETE } from '../parser/start-tag.ts';
import { BadDeclaration, DeclarationText } from './declaration-text.ts';
import { DEFAULT_ENTITY, type Entity, type ExternalId, type ShortReference } from './dtd.ts';
import { declareAttributes, declareElement, elementTypes } from './elements.ts';
import { declarationsFile, DTD_FOLDER, isUrl, mayNameFiles, readFile } from './files.ts';

/** The index after the `]]>` that ends the section whose content starts at `start`. */
export function sectionEnd(text: string, start: number): number {
  const delimiters = /<!\[|\]\]>/g;
  delimiters.lastIndex = start;
  for (let depth = 1; depth > 0;) {
    const delimiter = delimiters.exec(text);
    if (delimiter === null) return INCOMPLETE;
    depth += delimiter[0] === '<![' ? 1 : -1;
  }
  return delimiters.lastIndex;
}

/** The index after the declaration whose `<!` is at `start`, with its subset if it has one. */
export function declarationEnd(text: string, start: number, isXml: boolean): number {
  const delimiters = /["'[\]>]|<!--|<\?|(?<![\w.:-])--/g;
  delimiters.lastIndex = start + 2;
  let depth = 0;
  for (let match = delimiters.exec(text); match !== null; match = delimiters.exec(text)) {
    const [delimiter] = match;
    if (delimiter === '[') depth++;
    else if (delimiter === ']') depth--;
    else if (delimiter === '>') {
      if (depth <= 0) return delimiters.lastIndex;
    } else if (delimiter !== '--' || !isXml) {
      const closer = delimiter === '<!--' ? '-->' : delimiter === '<?' ? '>' : delimiter;
      const close = text.indexOf(closer, delimiters.lastIndex);
      if (close < 0) break;
      delimiters.lastIndex = close + closer.length;
    }
  }
  return INCOMPLETE;
}

const NO_ID: ExternalId = {
  publicId: undefined,
  systemId: undefined,
  base: undefined,
  isTrusted: false,
};
const BRACKETS = { starttag: ['<', '>'], endtag: ['</', '>'], ms: ['<![', ']]>'], md: ['<!', '>'] };

export class DtdReader {
  private readonly parser: ParserState;
  /** The file whose declarations are being read. */
  private file: string | undefined;

  constructor(parser: ParserState) {
    this.parser = parser;
    this.file = parser.source.file;
  }

  /** Reads the declarations that make up a file. */
  readFileText(text: string, file: string | undefined): void {
    const { parser } = this;
    const outer = { file: this.file, place: parser.placeOfDeclaration };
    const cursor = { index: 0, counted: 0, line: 1 };
    this.file = file;
    parser.placeOfDeclaration = (): Place => {
      for (; cursor.counted < cursor.index; cursor.counted++)
        if (text[cursor.counted] === '\n') cursor.line++;
      const column = cursor.index - text.lastIndexOf('\n', cursor.index) - 1;
      return { file, line: cursor.line, column };
    };
    try {
      this.readAll(text, cursor);
    } finally {
      this.file = outer.file;
      parser.placeOfDeclaration = outer.place;
    }
  }

  /** Acts on one declaration, given without its `<!` and `>`. */
  declare(declaration: string): void {
    const { parser } = this;
    try {
      if (/^doctype(?![\w-])/i.test(declaration)) return this.declareDoctype(declaration);
      const bare = withoutComments(declaration);
      parser.emit('decl', bare);
      const text = new DeclarationText(this.expandParameters(bare));
      const keyword = text.keyword(
        'element',
        'attlist',
        'entity',
        'notation',
        'shortref',
        'usemap',
      );
      if (keyword === 'element') declareElement(parser, text);
      else if (keyword === 'attlist') declareAttributes(parser, text);
      else if (keyword === 'entity') this.declareEntity(text);
      else if (keyword === 'notation') this.declareNotation(text);
      else if (keyword === 'shortref') this.declareShortReferences(text);
      else if (keyword === 'usemap') this.useMap(text);
      else if (!text.isAtEnd) parser.error('Invalid declaration', abridge(declaration));
    } catch (problem) {
      if (!(problem instanceof BadDeclaration)) throw problem;
      parser.error(problem.message, problem.found);
    }
  }

  /** What the keywords of a marked section come to. */
  sectionStatus(keywords: string): 'ignore' | 'cdata' | 'rcdata' | 'include' {
    const words = this.expandParameters(keywords).toLowerCase().split(/\s+/);
    return (
      (['ignore', 'cdata', 'rcdata'] as const).find((word) => words.includes(word)) ?? 'include'
    );
  }

  private readAll(text: string, cursor = { index: 0 }): void {
    this.parser.machine.poll();
    while ((cursor.index = skipBlanks(text, cursor.index)) < text.length) {
      cursor.index = this.readOne(text, cursor.index);
      if (cursor.index === INCOMPLETE) {
        cursor.index = text.length;
        this.parser.error('Unexpected end-of-file');
      }
    }
  }

  private readOne(text: string, start: number): number {
    const { parser } = this;
    const after = (closer: string, from: number): number => {
      const close = text.indexOf(closer, from);
      return close < 0 ? INCOMPLETE : close + closer.length;
    };
    if (text.startsWith('<!--', start)) {
      parser.emit('decl', '');
      return after('-->', start + 4);
    }
    if (text.startsWith('<![', start)) {
      const content = after('[', start + 3);
      if (content === INCOMPLETE) return INCOMPLETE;
      const status = this.sectionStatus(text.slice(start + 3, content - 1));
      return status === 'include' ? content : sectionEnd(text, content);
    }
    if (text.startsWith(']]>', start)) return start + 3;
    if (text.startsWith('<?', start)) return after('>', start);
    if (text.startsWith('<!', start)) {
      const end = declarationEnd(text, start, parser.settings.isXml);
      if (end !== INCOMPLETE) this.declare(text.slice(start + 2, end - 1));
      return end;
    }
    if (text[start] === '%' && startsName(text.charCodeAt(start + 1))) {
      const end = skipName(text, start + 1);
      this.include(text.slice(start + 1, end));
      return text.charCodeAt(end) === SEMICOLON ? end + 1 : end;
    }
    parser.error('Declaration expected');
    const next = text.indexOf('<!', start);
    return next < 0 ? text.length : next;
  }

  private parameter(name: string): Entity | undefined {
    const entity = this.parser.dtd.parameters.get(name);
    if (entity === undefined) this.parser.missing('parameter entity', name);
    return entity;
  }

  /** Reads the declarations that a parameter entity stands for. */
  private include(name: string): void {
    const { parser } = this;
    const entity = this.parameter(name);
    if (entity === undefined) return;
    const file = entity.external && declarationsFile(parser, `%${name}`, entity.external);
    if (file === null) return;
    const text =
      file === undefined || isUrl(file) ? entity.text : readFile(parser, file, 'informational');
    if (text === undefined) return;
    parser.expansions.enter(entity, text);
    if (file === undefined) this.readAll(text);
    else this.readFileText(text, file);
    parser.expansions.leave();
  }

  /** The text of a parameter entity within a declaration, passed through `expand`. */
  private substitute(name: string, expand: (text: string) => string): string {
    const { parser } = this;
    const entity = this.parameter(name);
    const text = entity && entityText(parser, entity);
    if (text === undefined) return '';
    parser.expansions.enter(entity!, text);
    const expanded = expand(text);
    parser.expansions.leave();
    return expanded;
  }

  /** Replaces the parameter entities that stand outside quotes. */
  private expandParameters(text: string): string {
    if (!text.includes('%')) return text;
    // In XML the text of a reference stands between blanks (section 4.4.8).
    const blank = this.parser.settings.isXml ? ' ' : '';
    // SGML authors write `<!ENTITY %name "…">` too, where the name is not a reference.
    return text.replace(
      /^entity\s+%[\w.:-]+(?=\s)|"[^"]*"|'[^']*'|%([\p{L}_:][\p{L}\d_.:-]*);?/giu,
      (match, name?: string) =>
        name === undefined
          ? match
          : blank +
            this.substitute(name, (inner) => this.expandParameters(withoutComments(inner))) +
            blank,
    );
  }

  /** Replaces the parameter entities and character references in the value of an entity. */
  private expandLiteral(literal: string): string {
    return literal.replace(
      /\r\n|&(#\w+);?|%([\p{L}_:][\p{L}\d_.:-]*);?/gu,
      (match, character?: string, name?: string) => {
        if (name !== undefined) return this.substitute(name, (inner) => this.expandLiteral(inner));
        return character === undefined ? '\n' : (referencedCharacter(character) ?? match);
      },
    );
  }

  private externalId(text: DeclarationText): ExternalId | undefined {
    const keyword = text.keyword('system', 'public');
    if (keyword === undefined) return undefined;
    const publicId = keyword === 'public' ? text.literal() : undefined;
    return { publicId, systemId: text.literal(), base: this.file, isTrusted: this.isTrusted() };
  }

  /** A DTD from a catalog is trusted, unless the document can put its own text into it. */
  private isTrusted(): boolean {
    const { parser } = this;
    const isInFile = parser.placeOfDeclaration !== undefined;
    return (isInFile && !parser.hasUntrustedParameters) || mayNameFiles(parser);
  }

  private declareEntity(text: DeclarationText): void {
    const { parser } = this;
    const table = text.take('%') === undefined ? parser.dtd.entities : parser.dtd.parameters;
    const name = text.keyword(DEFAULT_ENTITY) ?? text.name();
    if (table.has(name)) {
      const kind = table === parser.dtd.entities ? 'entity' : 'parameter entity';
      return parser.report('informational', `Redefined ${kind} "${name}"`);
    }
    if (table === parser.dtd.parameters && !this.isTrusted()) parser.hasUntrustedParameters = true;
    const external = this.externalId(text);
    if (external !== undefined) {
      const kind = text.keyword('cdata', 'sdata', 'ndata') ?? 'markup';
      table.set(name, { name, kind, text: undefined, external });
      return;
    }
    const kind = text.keyword('cdata', 'sdata', 'ndata', 'pi') ?? 'markup';
    const bracketing = text.keyword('starttag', 'endtag', 'ms', 'md');
    const literal = text.literal();
    if (literal === undefined) throw text.expected('String');
    const value = this.expandLiteral(literal);
    table.set(name, { name, kind, text: bracketing ? BRACKETS[bracketing].join(value) : value });
  }

  private declareNotation(text: DeclarationText): void {
    const name = this.parser.settings.fold(text.name());
    const id = this.externalId(text);
    if (id === undefined) throw text.expected('SYSTEM or PUBLIC');
    if (!this.parser.dtd.notations.has(name)) this.parser.dtd.notations.set(name, id);
  }

  private declareShortReferences(text: DeclarationText): void {
    const name = text.name().toLowerCase();
    const references: ShortReference[] = [];
    for (let delimiter = text.literal(); delimiter !== undefined; delimiter = text.literal()) {
      const pattern = delimiterPattern(this.expandLiteral(delimiter));
      references.push({ pattern, entity: text.name() });
    }
    this.parser.dtd.maps.set(name, references);
    if (!text.isAtEnd) throw text.expected('String');
  }

  private useMap(text: DeclarationText): void {
    const { parser } = this;
    const map = text.keyword('#empty') ?? text.name().toLowerCase();
    if (!text.isAtEnd) for (const type of elementTypes(parser, text)) type.map ??= map;
    else if (parser.current !== undefined) parser.current.map = map;
    else throw text.expected('Element name');
  }

  private declareDoctype(declaration: string): void {
    const { parser } = this;
    parser.emit('decl', declaration);
    if (parser.settings.ignoresDoctype) return;
    const [head] = /^(?:"[^"]*"|'[^']*'|[^[])*/.exec(declaration)!;
    const subset = declaration.slice(head.length + 1, declaration.lastIndexOf(']'));
    const text = new DeclarationText(withoutComments(head.slice('doctype'.length)));
    const name = parser.settings.fold(text.name());
    const id = this.externalId(text) ?? NO_ID;
    const hasSubset = head.length < declaration.length;
    // The internal subset comes first, so that its definitions are the ones that win.
    if (hasSubset) this.readAll(subset);
    if (parser.dtd.doctype === undefined) {
      parser.dtd.doctype = name;
      this.readExternalSubset(name, id, hasSubset);
    }
    parser.root = name;
  }

  /** A document without a DOCTYPE gets the DTD that the catalogs have for its root, if any. */
  assumeDoctype(name: string): void {
    const file = this.doctypeFile(name, NO_ID);
    if (typeof file !== 'string') return;
    this.parser.dtd.doctype = name;
    this.parser.warn(`No <!DOCTYPE ...>, assuming "${name}" from DTD file "${file}"`);
    this.readExternalSubset(name, NO_ID, true);
  }

  private doctypeFile(name: string, id: ExternalId): string | null | undefined {
    const isXhtml = this.parser.settings.isXml && name.toLowerCase() === 'html';
    return isXhtml ? `${DTD_FOLDER}/html.ent` : declarationsFile(this.parser, name, id, 'DOCTYPE');
  }

  private readExternalSubset(name: string, id: ExternalId, isOptional: boolean): void {
    const { parser } = this;
    const file = this.doctypeFile(name, id);
    if (file === undefined) {
      if (!isOptional) parser.missing('DTD', name);
    } else if (file !== null && !isUrl(file)) {
      const text = readFile(parser, file);
      if (text !== undefined) this.readFileText(text, file);
    }
  }
}

function withoutComments(declaration: string): string {
  if (!declaration.includes('--')) return declaration;
  return declaration.replace(/("[^"]*"|'[^']*')|(?<![\w.:-])--[^]*?--/g, '$1');
}
