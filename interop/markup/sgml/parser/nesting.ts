/** Decides where elements and text belong, inferring the tags that the DTD lets authors omit. */
import {
  abridge,
  collapseBlanks,
  LINE_FEED,
  normalizeBlanks,
  RETURN,
  skipBlanks,
} from '../characters.ts';
import { PCDATA, type State } from '../dtd/content-model.ts';
import type { Dtd, ElementType } from '../dtd/dtd.ts';
import type { SpaceMode } from '../settings.ts';
import { attributeList } from './attributes.ts';
import type { Cause } from './events.ts';
import { Scope } from './scope.ts';
import { OpenElement } from './open-element.ts';
import type { ParserState } from './state.ts';
import { StartTag } from './start-tag.ts';

const INFERRED_TAG = new StartTag();

export class Nesting {
  private owedEndTag: string | undefined = undefined;
  /** The namespaces in force outside all elements. */
  outerScope = new Scope();
  /** The text since the last tag. */
  private text = '';
  private isBlank = true;
  private isTextAllowed = true;
  /** Whether no element has ended since the last one began. */
  private followsStartTag = false;
  /** How many are open of each type, counted only once an end tag has failed to match. */
  private openCounts: Map<ElementType, number> | undefined = undefined;
  private readonly indentations = new Array<string>(64).fill('');
  private readonly parser: ParserState;

  constructor(parser: ParserState) {
    this.parser = parser;
  }

  get space(): SpaceMode {
    return this.parser.current === undefined
      ? this.parser.settings.space
      : this.parser.current.space;
  }

  /** Whether only blanks have come since the last tag. */
  get awaitsText(): boolean {
    return this.isBlank;
  }

  addText(text: string, isBlank: boolean): void {
    const added = this.isBlank && !isBlank ? this.placeText(text) : text;
    if ((this.text.length + added.length) * 4 > this.parser.settings.maxMemory)
      this.parser.overflow();
    else this.text = this.text === '' ? added : this.text + added;
  }

  /** Makes room for text, and gives what is left of it: inferred start tags follow its first blanks. */
  private placeText(text: string): string {
    const { current } = this.parser;
    const earlier = this.text;
    if (current !== undefined && current.type.content === undefined) {
      current.type.noteChild(PCDATA);
      this.isTextAllowed = true;
      this.isBlank = false;
      return text;
    }
    const start = skipBlanks(text, 0);
    if (start > 0) this.text += text.slice(0, start);
    this.isTextAllowed = this.makeRoom(PCDATA);
    this.isBlank = false;
    if (this.text === '') return text.slice(start);
    this.text = earlier;
    return text;
  }

  /** The line end that closes a file is not part of its text. */
  dropLineEnd(): void {
    this.text = this.text.replace(/(\r\n|\r|\n)$/, '');
  }

  /** Reports the text so far. `isLast` says that its element ends after it. */
  flushText(isLast: boolean): void {
    if (this.text === '') return;
    const { isBlank, text: written } = this;
    const { current } = this.parser;
    const space = current?.space ?? 'preserve';
    const text = trim(written, space, this.followsStartTag, isLast);
    this.text = '';
    this.isBlank = true;
    if (text === '') return;
    if (isBlank) {
      if (current !== undefined && takesBlanks(current)) this.parser.emitText(this.shared(text));
      return;
    }
    if (!this.isTextAllowed)
      this.parser.warn(
        `#PCDATA ("${abridge(trim(written, space, false, isLast))}") not allowed here`,
      );
    this.parser.emitText(text);
  }

  begin(type: ElementType, tag: StartTag, cause: Cause): OpenElement {
    this.owedEndTag = undefined;
    const isAllowed = this.makeRoom(type.name);
    if (!isAllowed && this.parser.current !== undefined) {
      if (type.content === undefined) this.parser.missing('Element', type.name);
      else this.parser.warn(`Element "${type.name}" not allowed here`);
    }
    return this.open(type, tag, cause);
  }

  /** Ends the innermost open element of a type, and those within it. */
  end(name: string): void {
    const isOwed = this.owedEndTag === name && this.text === '';
    this.owedEndTag = undefined;
    if (isOwed) return;
    this.flushText(true);
    if (this.parser.current?.type.name !== name && !this.isOpen(name)) {
      this.parser.warn(`Ignored end-tag for "${name}" which is not open`);
      return;
    }
    while (this.parser.current!.type.name !== name) this.closeOmitted('explicit');
    this.close('explicit');
  }

  /** Ends an element that is declared EMPTY. In XML its end tag may still follow. */
  closeEmpty(): void {
    if (this.parser.settings.isXml) this.owedEndTag = this.parser.current!.type.name;
    this.close('explicit');
  }

  endAtSlash(): void {
    while (!this.parser.current!.endsAtSlash) this.closeOmitted('omitted');
    this.close('shorttag');
  }

  /** Forgets a document that an error has cut short. */
  abandon(): void {
    this.parser.current = this.openCounts = undefined;
    this.text = '';
    this.isBlank = true;
  }

  endAll(): void {
    this.flushText(true);
    if (this.parser.current === undefined) return;
    while (this.parser.current.parent !== undefined) this.closeOmitted('omitted');
    this.checkOmission(this.parser.current.type);
    this.close('omitted');
  }

  /** Ends the current element. One that may not have content is complete without it. */
  close(cause: Cause, checksContent = true): void {
    this.flushText(true);
    const element = this.parser.current!;
    if (checksContent) this.checkContent(element);
    this.parser.emitEnd(element, cause);
    this.parser.current = element.parent;
    this.followsStartTag = false;
    this.count(element.type, -1);
  }

  /** A document repeats its few indentations, so one copy of each will do. */
  private shared(blanks: string): string {
    if (blanks.length >= this.indentations.length) return blanks;
    const known = this.indentations[blanks.length]!;
    return known === blanks ? known : (this.indentations[blanks.length] = blanks);
  }

  private checkContent({ state, type }: OpenElement): void {
    if (state !== undefined && !state.isFinal)
      this.parser.warn(`Incomplete element: <${type.name}>`);
  }

  private closeOmitted(cause: Cause): void {
    const { type } = this.parser.current!;
    this.close(cause);
    this.checkOmission(type);
  }

  private checkOmission(type: ElementType): void {
    if (!type.content?.omitsEnd) this.parser.warn(`Inserted omitted end-tag for "${type.name}"`);
  }

  private open(type: ElementType, tag: StartTag, cause: Cause): OpenElement {
    this.flushText(false);
    const { parser } = this;
    const parent = parser.current;
    const element = new OpenElement(type, parent, this.space, parent?.scope ?? this.outerScope);
    if (element.depth > parser.settings.maxDepth)
      throw parser.limitError('max_depth', parser.settings.maxDepth);
    this.parser.current = element;
    this.followsStartTag = true;
    this.count(type, 1);
    parser.emitBegin(element, attributeList(parser, element, tag), cause);
    return element;
  }

  private isOpen(name: string): boolean {
    if (this.openCounts === undefined) {
      this.openCounts = new Map();
      for (let open = this.parser.current; open !== undefined; open = open.parent)
        this.count(open.type, 1);
    }
    const type = this.parser.dtd.find(name);
    return type !== undefined && (this.openCounts.get(type) ?? 0) > 0;
  }

  private count(type: ElementType, change: number): void {
    this.openCounts?.set(type, (this.openCounts.get(type) ?? 0) + change);
  }

  /** Ends and begins elements until the current one takes `name`. False if none would. */
  private makeRoom(name: string): boolean {
    if (this.parser.current === undefined) this.openRoot(name);
    const { current } = this.parser;
    if (current === undefined) return false;
    const { content } = current.type;
    if (content === undefined) {
      current.type.noteChild(name);
      return true;
    }
    if (content.kind !== 'model' && name === PCDATA) return content.kind !== 'empty';
    if (content.kind === 'any') return this.parser.dtd.find(name)?.content !== undefined;
    const exception = current.exceptions?.get(name);
    if (exception === true) return true;
    if (exception === false) this.parser.warn(`Element "${name}" not allowed here`);
    const next = current.state?.after(name);
    if (next === null || next === undefined) return this.inferTags(current, name);
    current.state = next;
    return true;
  }

  private openRoot(name: string): void {
    const { parser } = this;
    const { root } = parser;
    if (root === undefined || root === name) return;
    const type = parser.dtd.element(root);
    if (type.content === undefined) return;
    if (!type.content.omitsStart) parser.warn(`Inserted omitted start-tag for "${root}"`);
    this.open(type, INFERRED_TAG, 'omitted');
  }

  private inferTags(innermost: OpenElement, name: string): boolean {
    const { dtd } = this.parser;
    for (let host: OpenElement | undefined = innermost; host !== undefined; host = host.parent) {
      const path = host.state === undefined ? null : omittedStartTags(dtd, host.state, name);
      if (path !== null) {
        // Blanks before text stay with it past inferred end tags.
        const blanks = name === PCDATA ? this.text : undefined;
        if (blanks !== undefined) this.text = '';
        while (this.parser.current !== host) {
          this.checkContent(this.parser.current!);
          this.close('omitted', false);
        }
        this.text = blanks ?? this.text;
        for (const inferred of path) {
          this.parser.current.state = this.parser.current.state!.after(inferred)!;
          this.open(dtd.element(inferred), INFERRED_TAG, 'omitted');
        }
        this.parser.current.state = this.parser.current.state!.after(name)!;
        return true;
      }
      if (!host.type.content?.omitsEnd || host.refused?.has(name)) break;
    }
    // Remembered, or a long run of unclosed elements would be searched again for each.
    (innermost.refused ??= new Set()).add(name);
    return false;
  }
}

/** The fewest elements with omissible start tags that lead from `state` to a place for `name`. */
function omittedStartTags(dtd: Dtd, state: State, name: string): readonly string[] | null {
  const known = (state.detours ??= new Map()).get(name);
  if (known !== undefined) return known;
  const queue: [State, string[]][] = [[state, []]];
  const seen = new Set<string>();
  let found: string[] | null = null;
  for (const [from, path] of queue) {
    if (from.after(name) !== null) {
      found = path;
      break;
    }
    for (const candidate of from.allowed()) {
      const content = dtd.find(candidate)?.content;
      if (!content?.omitsStart || content.start === undefined || seen.has(candidate)) continue;
      seen.add(candidate);
      queue.push([content.start, [...path, candidate]]);
    }
  }
  state.detours.set(name, found);
  return found;
}

function takesBlanks(element: OpenElement): boolean {
  const { content } = element.type;
  if (content === undefined)
    return element.expectsText || element.space === 'preserve' || element.space === 'strict';
  if (element.state === undefined) return content.kind === 'cdata' || content.kind === 'rcdata';
  const next = element.state.after(PCDATA);
  if (next !== null) element.state = next;
  return next !== null;
}

/** What a space mode leaves of a text that may be the first or the last in its element. */
export function trim(text: string, space: SpaceMode, isFirst: boolean, isLast: boolean): string {
  if (space === 'preserve' || space === 'strict') return text;
  if (space === 'remove') return normalizeBlanks(text);
  const start = isFirst && isLineEnd(text.charCodeAt(0)) ? 1 : 0;
  const end = text.length - (isLast && isLineEnd(text.charCodeAt(text.length - 1)) ? 1 : 0);
  const trimmed = end - start === text.length ? text : text.slice(start, end);
  return space === 'default' ? collapseBlanks(trimmed) : trimmed;
}

function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === RETURN;
}
