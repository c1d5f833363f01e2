/** Content models, matched by derivatives: what remains of a model after a name is again a model. */
import { resourceError } from '../../../../lib/foreign.ts';

/** A very ambiguous model has too many states. This bounds the parts joined for one model. */
const MAX_WORK = 5_000_000;

export const PCDATA = '#pcdata';

/** A model as it is declared. `|`, `,` and `&` join parts; `?`, `*` and `+` repeat one. */
export type Model =
  | string
  | { readonly operator: '|' | ',' | '&' | '?' | '*' | '+'; readonly parts: readonly Model[] };

type Kind = 'name' | '|' | ',' | '&' | '*';

/** What may still follow in an element. States of one model are interned, so the caches fill. */
export class State {
  /** Whether the element may end here. */
  readonly isFinal: boolean;
  readonly id: number;
  /** The start tags to infer before a name, by name: a cache for `omittedStartTags`. */
  detours: Map<string, readonly string[] | null> | undefined = undefined;
  readonly kind: Kind;
  readonly parts: readonly State[];
  private readonly name: string;
  private readonly table: StateTable;
  private transitions: Map<string, State | null> | undefined = undefined;

  constructor(table: StateTable, id: number, kind: Kind, parts: readonly State[], name: string) {
    this.table = table;
    this.id = id;
    this.kind = kind;
    this.parts = parts;
    this.name = name;
    if (kind === '|') this.isFinal = parts.some((part) => part.isFinal);
    else this.isFinal = kind === '*' || (kind !== 'name' && parts.every((part) => part.isFinal));
  }

  /** The state after `name`, or null if it is not allowed here. */
  after(name: string): State | null {
    if (this.kind === 'name') return name === this.name ? this.table.done : null;
    let next = (this.transitions ??= new Map()).get(name);
    if (next === undefined) this.transitions.set(name, (next = this.derive(name)));
    return next;
  }

  /** The names that may come next. */
  allowed(names = new Set<string>()): Set<string> {
    if (this.kind === 'name') return names.add(this.name);
    for (const part of this.parts) {
      part.allowed(names);
      if (this.kind === ',' && !part.isFinal) break;
    }
    return names;
  }

  private derive(name: string): State | null {
    const { table, kind, parts } = this;
    const choices: State[] = [];
    for (const [index, part] of parts.entries()) {
      const rest = part.after(name);
      if (rest !== null) {
        if (kind === '|') choices.push(rest);
        else if (kind === '*') choices.push(table.join(',', [rest, this]));
        else if (kind === ',') choices.push(table.join(',', [rest, ...parts.slice(index + 1)]));
        else choices.push(table.join(',', [rest, table.join('&', parts.toSpliced(index, 1))]));
      }
      if (kind === ',' && !part.isFinal) break;
    }
    return choices.length === 0 ? null : table.join('|', choices);
  }
}

class StateTable {
  private work = 0;
  private readonly states = new Map<string, State>();
  readonly done = this.intern(',', []);

  compile(model: Model): State {
    // Text may be empty, and may come in pieces.
    if (model === PCDATA) return this.intern('*', [this.intern('name', [], model)]);
    if (typeof model === 'string') return this.intern('name', [], model);
    const { operator } = model;
    const parts = model.parts.map((part) => this.compile(part));
    if (operator === '?') return this.join('|', [...parts, this.done]);
    if (operator === '*') return this.intern('*', parts);
    if (operator === '+') return this.join(',', [...parts, this.intern('*', parts)]);
    return this.join(operator, parts);
  }

  join(kind: '|' | ',' | '&', given: readonly State[]): State {
    const flat = kind === '&' ? given : given.flatMap((s) => (s.kind === kind ? s.parts : s));
    if ((this.work += flat.length) > MAX_WORK)
      throw resourceError('content_model', 'a content model is too ambiguous to check');
    const parts = kind === '|' ? [...new Set(flat)].sort((a, b) => a.id - b.id) : flat;
    return parts.length === 1 ? parts[0]! : this.intern(kind, parts);
  }

  private intern(kind: Kind, parts: readonly State[], name = ''): State {
    const key = `${kind} ${name}${parts.map((part) => part.id).join()}`;
    let state = this.states.get(key);
    if (state === undefined)
      this.states.set(key, (state = new State(this, this.states.size, kind, parts, name)));
    return state;
  }
}

/** What an element declaration allows. Elements that are declared together share one. */
export class Content {
  readonly kind: 'empty' | 'any' | 'cdata' | 'rcdata' | 'model';
  readonly model: Model | undefined;
  readonly omitsStart: boolean;
  readonly omitsEnd: boolean;
  /** Names that are allowed (true) or forbidden (false) at any depth within the element. */
  readonly exceptions: ReadonlyMap<string, boolean>;
  private compiled: State | undefined = undefined;

  constructor(
    declared: { kind: Content['kind']; model?: Model },
    omits: { start: boolean; end: boolean },
    exceptions: ReadonlyMap<string, boolean>,
  ) {
    this.kind = declared.kind;
    this.model = declared.model;
    this.omitsStart = omits.start;
    this.omitsEnd = omits.end;
    this.exceptions = exceptions;
  }

  get start(): State | undefined {
    return this.model === undefined
      ? undefined
      : (this.compiled ??= new StateTable().compile(this.model));
  }
}
