/** Copies a graph of objects for a fork. It keeps a work list, so depth and cycles are no limit. */
import { Table } from '../../engine/tabling/table.ts';
import { copyTerm } from '../../terms/copy.ts';
import {
  Blob,
  Compound,
  Cons,
  Float,
  Functor,
  Rational,
  Str,
  structure,
  Var,
} from '../../terms/types.ts';

/** The handles on data that a program can change. Any other is the same in a fork. */
const COPIED_BLOBS = new Set(
  `clause dtd locale memory_file message_queue mutex rdf_litindex record stream
  trie trie_node`.split(/\s+/),
);

/** An object that gives new values for the fields that belong to running machines. */
interface PartlyCopied {
  fieldsForFork?(): object;
}

export function isCopiedBlob(value: unknown): boolean {
  if (!(value instanceof Blob) || value instanceof Table) return false;
  // A DTD that is cached for all parses never changes.
  return COPIED_BLOBS.has(value.type) && !('isShared' in value && value.isShared);
}

function isConstant(value: object): boolean {
  if (value instanceof Blob) return !isCopiedBlob(value);
  return [Functor, Str, Float, Rational, RegExp].some((kind) => value instanceof kind);
}

function isFlat(map: Map<unknown, unknown>): boolean {
  let hasObjects = false;
  map.forEach(
    (value, key) => (hasObjects ||= typeof value === 'object' || typeof key === 'object'),
  );
  return !hasObjects;
}

export class Twins {
  /** What weak maps and sets are searched for, since they cannot be listed. */
  readonly weakKeys: object[] = [];
  private readonly known = new Map<object, unknown>();
  private readonly unfinished: (() => void)[] = [];
  private readonly special: (value: object) => object | undefined;

  /** `special` gives the twin of an object that is not to be copied field by field. */
  constructor(special: Twins['special']) {
    this.special = special;
  }

  /** The twin, which is whole only after `finish`. */
  of<Value>(value: Value): Value {
    if (typeof value !== 'object' || value === null) return value;
    let twin = this.known.get(value);
    if (twin === undefined)
      this.known.set(value, (twin = this.special(value) ?? this.shell(value)));
    return twin as Value;
  }

  later(fill: () => void): void {
    this.unfinished.push(fill);
  }

  finish(): void {
    for (let fill; (fill = this.unfinished.pop()) !== undefined;) fill();
  }

  private filled<Twin>(twin: Twin, fill: (twin: Twin) => void): Twin {
    this.later(() => fill(twin));
    return twin;
  }

  private shell(value: object): unknown {
    if (isConstant(value)) return value;
    if (value instanceof Var) return value.ref === undefined ? copyTerm(value) : this.of(value.ref);
    if (value instanceof Cons)
      return this.filled(new Cons(0, 0), (cell) => {
        [cell.head, cell.tail] = [this.of(value.head), this.of(value.tail)];
      });
    if (value instanceof Compound)
      return this.filled(structure(value.functor, [...value.args]) as Compound, (term) =>
        value.args.forEach((item, i) => term.set(i, this.of(item))),
      );
    return this.collection(value) ?? this.record(value);
  }

  private collection(value: object): object | undefined {
    if (Array.isArray(value))
      return this.filled<unknown[]>(value.slice(), (items) => {
        for (let i = 0; i < items.length; i++) items[i] = this.of(items[i]);
      });
    if (ArrayBuffer.isView(value)) return Int32Array.prototype.slice.call(value);
    if (value instanceof WeakRef) return new WeakRef(this.of(value.deref()) ?? {});
    if (value instanceof Map && isFlat(value)) return new Map(value);
    if (value instanceof Map || value instanceof WeakMap) {
      const twin = value instanceof Map ? new Map() : new WeakMap();
      return this.filled(twin, () => {
        for (const key of this.keysOf(value)) twin.set(this.of(key), this.of(value.get(key)));
      });
    }
    if (!(value instanceof Set || value instanceof WeakSet)) return undefined;
    return this.filled(value instanceof Set ? new Set() : new WeakSet(), (twin) => {
      for (const key of this.keysOf(value)) twin.add(this.of(key));
    });
  }

  private keysOf(table: {
    has(key: object): boolean;
    keys?(): Iterable<object>;
  }): Iterable<object> {
    return table.keys?.() ?? this.weakKeys.filter((key) => table.has(key));
  }

  private record(value: PartlyCopied): object {
    const fresh = value.fieldsForFork?.() ?? {};
    const prototype = Object.getPrototypeOf(value) as object;
    return this.filled(Object.create(prototype) as Record<string, unknown>, (twin) => {
      for (const [name, field] of Object.entries(value))
        twin[name] = name in fresh ? undefined : this.of(field);
      Object.assign(twin, fresh);
    });
  }
}
