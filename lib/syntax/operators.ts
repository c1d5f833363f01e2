export const OPERATOR_TYPES = ['xfx', 'xfy', 'yfx', 'fy', 'fx', 'xf', 'yf'] as const;
export type OperatorType = (typeof OPERATOR_TYPES)[number];
export type Fixity = 'prefix' | 'infix' | 'postfix';

export interface Operator {
  readonly name: string;
  readonly type: OperatorType;
  /** 0 hides an inherited operator. */
  readonly priority: number;
  /** The highest priorities that the operands may have. */
  readonly left: number;
  readonly right: number;
}

const STANDARD: [number, OperatorType, string][] = [
  [1200, 'xfx', ':- --> =>'],
  [1200, 'fx', ':- ?-'],
  [
    1150,
    'fx',
    'dynamic discontiguous initialization meta_predicate module_transparent multifile public volatile thread_local thread_initialization table',
  ],
  [1105, 'xfy', '|'],
  [1100, 'xfy', ';'],
  [1050, 'xfy', '-> *->'],
  [1000, 'xfy', ','],
  [900, 'fy', '\\+'],
  [800, 'xfx', ':='],
  [700, 'xfx', '< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is >:< :<'],
  [600, 'xfy', ':'],
  [500, 'yfx', '+ - /\\ \\/'],
  [400, 'yfx', '* / // mod rdiv << >> rem div xor'],
  [200, 'xfx', '**'],
  [200, 'xfy', '^'],
  [200, 'fy', '- + \\'],
  [100, 'yfx', '.'],
  [1, 'fx', '$'],
];

export function fixityOf(type: OperatorType): Fixity {
  return type.length === 3 ? 'infix' : type.startsWith('f') ? 'prefix' : 'postfix';
}

/** The names that any table has been given. Most names are in none, and so need no search. */
const EVER_DEFINED = {
  prefix: new Set<string>(),
  infix: new Set<string>(),
  postfix: new Set<string>(),
};

/** V8 is slow to read a property whose name varies. */
function ofFixity<Value>(all: Record<Fixity, Value>, fixity: Fixity): Value {
  return fixity === 'infix' ? all.infix : fixity === 'prefix' ? all.prefix : all.postfix;
}

/** The operators of one module, over those of its parent. A root table has the standard ones. */
export class OperatorTable {
  parent: OperatorTable | undefined;
  /** A new operator comes only through `define`. */
  readonly own: Record<Fixity, Map<string, Operator>> = {
    prefix: new Map(),
    infix: new Map(),
    postfix: new Map(),
  };

  /** Those of char_conversion/2. They hold for the whole instance, so only the root has any. */
  readonly conversions = new Map<string, string>();

  constructor(parent?: OperatorTable) {
    this.parent = parent;
    if (parent !== undefined) return;
    for (const [priority, type, names] of STANDARD)
      for (const name of names.split(' ')) this.define(priority, type, name);
  }

  get root(): OperatorTable {
    return this.parent?.root ?? this;
  }

  define(priority: number, type: OperatorType, name: string): void {
    const left = type.startsWith('y') ? priority : priority - 1;
    const right = type.endsWith('y') ? priority : priority - 1;
    EVER_DEFINED[fixityOf(type)].add(name);
    this.own[fixityOf(type)].set(name, { name, type, priority, left, right });
  }

  find(fixity: Fixity, name: string): Operator | undefined {
    return ofFixity(EVER_DEFINED, fixity).has(name) ? this.search(fixity, name) : undefined;
  }

  private search(fixity: Fixity, name: string): Operator | undefined {
    const found = ofFixity(this.own, fixity).get(name);
    if (found === undefined) return this.parent?.search(fixity, name);
    return found.priority > 0 ? found : undefined;
  }

  isOperator(name: string): boolean {
    return (
      (this.find('infix', name) ?? this.find('prefix', name) ?? this.find('postfix', name)) !==
      undefined
    );
  }

  /** Every operator in force. */
  all(): Operator[] {
    const inherited = this.parent?.all() ?? [];
    const own = Object.values(this.own).flatMap((byName) => [...byName.values()]);
    const isInForce = (operator: Operator): boolean =>
      (['prefix', 'infix', 'postfix'] as const).some(
        (fixity) => this.find(fixity, operator.name) === operator,
      );
    return [...own, ...inherited].filter(isInForce);
  }
}
