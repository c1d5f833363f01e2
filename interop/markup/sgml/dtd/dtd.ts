/** Document type definitions: what was declared, and what parsing has learned. */
import {
  arg,
  Blob,
  compound,
  detach,
  existenceError,
  expected,
  hasFunctor,
  Var,
  type Term,
} from '../../../../lib/foreign.ts';
import type { Dialect } from '../settings.ts';
import { PCDATA, type Content } from './content-model.ts';

export type TokenType =
  'entity' | 'id' | 'idref' | 'name' | 'nmtoken' | 'notation' | 'number' | 'nutoken' | 'nameof';

export interface Attribute {
  readonly name: string;
  readonly type: 'cdata' | TokenType;
  readonly isList: boolean;
  /** The choices of an enumeration. */
  readonly values: readonly string[];
  readonly presence: 'implied' | 'required' | 'current' | 'conref' | 'default' | 'fixed';
  readonly value: string | undefined;
}

export interface ExternalId {
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  /** The file of the declaration, against which `systemId` is resolved. */
  readonly base: string | undefined;
  /** Whether the text that it stands in may name a file of declarations. */
  readonly isTrusted: boolean;
}

export interface Entity {
  readonly name: string;
  /** `markup` is parsed where it is used; the others stand as they are. */
  readonly kind: 'markup' | 'cdata' | 'sdata' | 'ndata' | 'pi';
  readonly text: string | undefined;
  readonly external?: ExternalId;
}

export interface ShortReference {
  readonly pattern: RegExp;
  readonly entity: string;
}

export const DEFAULT_ENTITY = '#default';

const NO_ATTRIBUTES: ReadonlyMap<string, Attribute> = new Map();

export class ElementType {
  readonly name: string;
  /** Undefined unless the element is declared. */
  content: Content | undefined = undefined;
  attributes = NO_ATTRIBUTES;
  /** The attributes that have a default or fixed value. */
  defaults: Attribute[] = [];
  /** The attributes that list their values. */
  enumerations: Attribute[] = [];
  /** What has been met in an undeclared element. */
  readonly children = new Set<string>();
  /** The name of its short reference map. */
  map: string | undefined = undefined;
  hasOccurred = false;
  private lastChild = '';
  private expectsText: boolean | undefined = undefined;
  private ownAttributes: Map<string, Attribute> | undefined = undefined;

  constructor(name: string, original?: ElementType) {
    this.name = name;
    if (original === undefined) return;
    this.content = original.content;
    this.attributes = original.attributes;
    this.defaults = [...original.defaults];
    this.enumerations = [...original.enumerations];
    this.map = original.map;
  }

  /** The first declaration of an attribute wins. */
  declare(attribute: Attribute): void {
    if (this.attributes.has(attribute.name)) return;
    this.attributes = this.ownAttributes ??= new Map(this.attributes);
    this.ownAttributes.set(attribute.name, attribute);
    if (attribute.value !== undefined) this.defaults.push(attribute);
    if (attribute.values.length > 0) this.enumerations.push(attribute);
  }

  noteChild(name: string): void {
    if (name !== this.lastChild) this.children.add((this.lastChild = name));
  }

  /** Notes an occurrence while undeclared. True if the first to have had content had text. */
  occur(): boolean {
    this.hasOccurred = true;
    if (this.expectsText === undefined && this.children.size > 0)
      this.expectsText = this.children.has(PCDATA);
    return this.expectsText ?? false;
  }

  learnAttribute(name: string): Attribute {
    const attribute: Attribute = {
      name: detach(name),
      type: 'cdata',
      isList: false,
      values: [],
      presence: 'implied',
      value: undefined,
    };
    this.declare(attribute);
    return attribute;
  }
}

export class Dtd extends Blob {
  doctype: string | undefined;
  /** Cached for all parses, each of which works on a `fork`. */
  isShared = false;
  isFreed = false;
  /** The dialect that its declarations were read in, with which a parser starts. */
  dialect: Dialect | undefined;
  readonly entities: Map<string, Entity>;
  readonly parameters: Map<string, Entity>;
  readonly notations: Map<string, ExternalId>;
  readonly maps: Map<string, readonly ShortReference[]>;
  private readonly elements = new Map<string, ElementType>();
  private readonly original: Dtd | undefined;

  constructor(doctype: string | undefined, original?: Dtd) {
    super();
    this.doctype = doctype;
    this.dialect = original?.dialect;
    this.original = original;
    this.entities = new Map(original?.entities);
    this.parameters = new Map(original?.parameters);
    this.notations = new Map(original?.notations);
    this.maps = new Map(original?.maps);
  }

  get type(): string {
    return 'dtd';
  }

  /** A copy whose changes do not reach this one. Elements are copied when first used. */
  fork(): Dtd {
    return new Dtd(this.doctype, this);
  }

  find(name: string): ElementType | undefined {
    return this.elements.get(name) ?? this.original?.find(name);
  }

  /** The element of that name, made if need be. */
  element(name: string): ElementType {
    let type = this.elements.get(name);
    if (type === undefined) {
      type = new ElementType(detach(name), this.original?.find(name));
      this.elements.set(type.name, type);
    }
    return type;
  }

  elementNames(): string[] {
    return [...new Set([...(this.original?.elementNames() ?? []), ...this.elements.keys()])];
  }

  /** Defines an entity that stands for plain text, unless there is one of that name. */
  defineText(name: string, text: string): void {
    if (!this.entities.has(name)) this.entities.set(name, { name, kind: 'cdata', text });
  }
}

export function dtdTerm(dtd: Dtd): Term {
  return compound('dtd', dtd, dtd.doctype ?? new Var());
}

export function mustBeDtd(term: Term): Dtd {
  const dtd = hasFunctor(term, 'dtd', 2) ? arg(term, 0) : undefined;
  if (!(dtd instanceof Dtd)) throw expected('dtd', term);
  if (dtd.isFreed) throw existenceError('dtd', term);
  return dtd;
}
