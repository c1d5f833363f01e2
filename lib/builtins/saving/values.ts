/** Plain data in an image. Modules, links and predicates go by their names. */
import { Link } from '../../engine/database/link.ts';
import { Module } from '../../engine/database/modules.ts';
import { Predicate } from '../../engine/database/predicate.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { typeError } from '../../terms/errors.ts';
import type { ImageReader, ImageWriter } from '../../terms/image.ts';
import { Functor, type Term } from '../../terms/types.ts';
import { isCyclic } from '../../terms/walk.ts';

/** The first words for these are their indexes. */
const CONSTANTS: unknown[] = [undefined, false, true];
const TEXT = 3;
const NUMBER = 4;
const TERM = 5;
const FUNCTOR = 6;
const MODULE = 7;
const LINK = 8;
const PREDICATE = 9;
const ARRAY = 10;
const SET = 11;
const MAP = 12;
const RECORD = 13;
/** A function writes a section of its own, and comes back as the reader of that. */
const SECTION = 14;

function kindOf(value: unknown): number {
  if (CONSTANTS.includes(value)) return CONSTANTS.indexOf(value);
  if (typeof value === 'string') return TEXT;
  if (typeof value === 'number') return NUMBER;
  if (typeof value === 'function') return SECTION;
  if (value instanceof Functor) return FUNCTOR;
  if (value instanceof Module) return MODULE;
  if (value instanceof Link) return LINK;
  if (value instanceof Predicate) return PREDICATE;
  if (value instanceof Set) return SET;
  if (value instanceof Map) return MAP;
  if (Array.isArray(value)) return ARRAY;
  return Object.getPrototypeOf(value) === Object.prototype ? RECORD : TERM;
}

export function writeValue(image: ImageWriter, value: unknown): void {
  const kind = kindOf(value);
  const writeAll = (items: unknown[]): void => {
    image.word(items.length);
    for (const item of items) writeValue(image, item);
  };
  image.word(kind);
  if (kind === TEXT || kind === NUMBER) image.text(String(value));
  else if (kind === SECTION) image.section(() => (value as (image: ImageWriter) => void)(image));
  else if (value instanceof Functor) image.functor(value);
  else if (value instanceof Module) image.text(value.name);
  else if (value instanceof Link || value instanceof Predicate) {
    image.text(value.module.name);
    image.functor(value.functor);
  } else if (kind === ARRAY || kind === SET) writeAll([...(value as unknown[])]);
  else if (value instanceof Map) writeAll([...value].flat());
  else if (kind === RECORD) writeAll(Object.entries(value as object).flat());
  else if (kind === TERM) {
    if (isCyclic(value as Term)) throw typeError('acyclic_term', value as Term);
    image.term(value as Term);
  }
}

/** A module or predicate that the value names is made if need be. */
export function readValue(image: ImageReader, runtime: Runtime): unknown {
  const kind = image.word();
  switch (kind) {
    case TEXT:
      return image.text();
    case NUMBER:
      return Number(image.text());
    case TERM:
      return image.term();
    case FUNCTOR:
      return image.functor();
    case MODULE:
      return runtime.module(image.text());
    case LINK:
      return runtime.module(image.text()).link(image.functor());
    case PREDICATE:
      return runtime.module(image.text()).own(image.functor());
    case SECTION:
      return image.section();
    case ARRAY:
    case SET: {
      const items = [];
      for (let left = image.word(); left > 0; left--) items.push(readValue(image, runtime));
      return kind === SET ? new Set(items) : items;
    }
    case MAP:
    case RECORD: {
      const entries: [unknown, unknown][] = [];
      for (let left = image.word(); left > 0; left -= 2)
        entries.push([readValue(image, runtime), readValue(image, runtime)]);
      return kind === MAP ? new Map(entries) : Object.fromEntries(entries);
    }
    default:
      return CONSTANTS[kind];
  }
}
