/** The graph algorithms behind the global constraints. Nodes are numbered from zero. */

export function filled(length: number, value: number): number[] {
  const array = new Array<number>(length);
  for (let i = 0; i < length; i++) array[i] = value;
  return array;
}

/** A number for each node, shared by the nodes that can all reach each other (Tarjan). */
export function strongComponents(successors: number[][]): number[] {
  const { length } = successors;
  const component = filled(length, -1);
  const order = filled(length, 0);
  const lowest = filled(length, 0);
  const nextEdge = filled(length, 0);
  const open: number[] = [];
  const path: number[] = [];
  let visited = 0;
  for (let root = 0; root < length; root++) {
    if (order[root] === 0) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1]!;
      if (order[node] === 0) {
        order[node] = lowest[node] = ++visited;
        open.push(node);
      }
      const edges = successors[node]!;
      let at = nextEdge[node]!;
      for (; at < edges.length && order[edges[at]!] !== 0; at++) {
        const next = edges[at]!;
        if (component[next] === -1 && lowest[next]! < lowest[node]!) lowest[node] = lowest[next]!;
      }
      nextEdge[node] = at;
      if (at < edges.length) {
        path.push(edges[at]!);
        continue;
      }
      path.pop();
      if (lowest[node] === order[node])
        while (component[node] === -1) component[open.pop()!] = node;
    }
  }
  return component;
}

/**
 * Gives each item one of its options, so that each option is taken a number of times within its
 * limits; then tells which other choices are part of some such assignment (Régin).
 */
export class Assignment {
  private readonly options: number[][];
  private readonly chosen: number[];
  private readonly load: number[];
  private component: number[] = [];

  constructor(options: number[][], optionCount: number) {
    this.options = options;
    this.chosen = filled(options.length, -1);
    this.load = filled(optionCount, 0);
  }

  /** Returns whether there is an assignment. */
  solve(atLeast: number[], atMost: number[]): boolean {
    const { chosen, load, options } = this;
    // Placing an item never lowers a load, so the lower limits, once met, stay met.
    if (atLeast.some((limit) => limit > 0)) {
      for (let item = 0; item < chosen.length; item++) this.place(item, atLeast);
      if (atLeast.some((limit, option) => load[option]! < limit)) return false;
    }
    for (let item = 0; item < chosen.length; item++)
      if (chosen[item] === -1 && !this.place(item, atMost)) return false;
    // An edge says that a unit of load can move; the last node stands for spare capacity.
    const spare = load.length;
    const moves: number[][] = [];
    const surplus: number[] = [];
    for (let option = 0; option < spare; option++) {
      moves.push(load[option]! < atMost[option]! ? [spare] : []);
      if (load[option]! > atLeast[option]!) surplus.push(option);
    }
    moves.push(surplus);
    for (let item = 0; item < chosen.length; item++) {
      const edges = moves[chosen[item]!]!;
      for (const option of options[item]!) edges.push(option);
    }
    this.component = strongComponents(moves);
    return true;
  }

  allows(item: number, option: number): boolean {
    return this.component[this.chosen[item]!] === this.component[option];
  }

  /** Whether some assignment leaves an option of capacity one untaken. */
  canSpare(option: number): boolean {
    return this.load[option] === 0 || this.component[option] === this.component[this.load.length];
  }

  /** Searches breadth first for items that can each move over to make room. */
  private place(newcomer: number, capacity: number[]): boolean {
    const { chosen, load, options } = this;
    for (const option of options[newcomer]!) {
      if (load[option]! >= capacity[option]!) continue;
      chosen[newcomer] = option;
      load[option]!++;
      return true;
    }
    const claimant = filled(load.length, -1);
    const queue = [newcomer];
    for (const item of queue) {
      for (const option of options[item]!) {
        if (claimant[option] !== -1) continue;
        claimant[option] = item;
        if (load[option]! < capacity[option]!) {
          load[option]!++;
          for (let vacancy = option; vacancy !== -1;) {
            const mover = claimant[vacancy]!;
            [chosen[mover], vacancy] = [vacancy, chosen[mover]!];
          }
          return true;
        }
        for (let at = chosen.indexOf(option); at !== -1; at = chosen.indexOf(option, at + 1))
          queue.push(at);
      }
    }
    return false;
  }
}
