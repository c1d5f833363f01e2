/** Lays JSON out as SWI-Prolog does: a container goes on one line if it fits, else a member a line. */
import {
  isCyclic,
  typeError,
  type Machine,
  type OutputStream,
  type Term,
} from '../../../lib/foreign.ts';
import { quoted, type Container, type ValueView } from './values.ts';

export interface Layout {
  /** 0 puts everything on one line. */
  readonly width: number;
  readonly indent: number;
  readonly step: number;
  readonly tab: number;
}

interface Open extends Container {
  readonly indent: number;
  readonly isFlat: boolean;
  index: number;
}

const FLUSH_AT = 1 << 14;
/** Only a term this deep is checked for cycles. */
const SUSPICIOUS_DEPTH = 256;
const TAB_WIDTH = 8;
const REMEMBERED_LABELS = 256;

export class JsonWriter {
  private readonly m: Machine;
  private readonly output: OutputStream;
  private readonly view: ValueView;
  private readonly layout: Layout;
  private readonly open: Open[] = [];
  /** The keys as they are written. Records repeat theirs. */
  private readonly labels = new Map<string, string>();
  private pending = '';
  private column: number;

  constructor(m: Machine, output: OutputStream, view: ValueView, layout: Layout) {
    this.m = m;
    this.output = output;
    this.view = view;
    this.layout = layout;
    this.column = output.column;
  }

  write(term: Term): void {
    const { open } = this;
    let mayBeCyclic = true;
    this.begin(term, this.layout.indent, this.layout.width === 0);
    while (open.length > 0) {
      const top = open[open.length - 1]!;
      if (top.index < top.values.length) this.member(top);
      else this.end(open.pop()!);
      if (mayBeCyclic && open.length > SUSPICIOUS_DEPTH) {
        if (isCyclic(term)) throw typeError('acyclic_term', term);
        mayBeCyclic = false;
      }
      if (this.pending.length > FLUSH_AT) {
        this.flush();
        this.m.poll();
      }
    }
    this.flush();
  }

  private begin(term: Term, indent: number, isInFlat: boolean): void {
    const value = this.view.of(term);
    if (typeof value === 'string') return this.put(value);
    const { keys, values } = value;
    if (this.column !== 0 && this.column !== indent) this.put(' ');
    this.put(keys === undefined ? '[' : '{');
    const isFlat = isInFlat || this.fits(value, this.layout.width - indent);
    this.open.push({ keys, values, indent, isFlat, index: 0 });
  }

  private member(parent: Open): void {
    const { keys, values, isFlat } = parent;
    const index = parent.index++;
    const indent = isFlat ? parent.indent : parent.indent + this.layout.step;
    if (index > 0) this.put(isFlat ? ', ' : ',');
    if (!isFlat) this.newLine(indent);
    if (keys !== undefined) this.put(this.label(keys[index]!));
    this.begin(values[index]!, indent, isFlat);
  }

  private label(key: string): string {
    let label = this.labels.get(key);
    if (label === undefined) {
      if (this.labels.size === REMEMBERED_LABELS) this.labels.clear();
      this.labels.set(key, (label = `${quoted(key)}:`));
    }
    return label;
  }

  private end({ keys, values, indent, isFlat }: Open): void {
    if (!isFlat) this.newLine(indent);
    if (keys !== undefined) this.put('}');
    else this.put(isFlat && values.length > 0 ? ' ]' : ']');
  }

  /** Goes by SWI-Prolog's estimate of the length, which is not quite what is written. */
  private fits(container: Container, room: number): boolean {
    const waiting = [container];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const { keys, values } = next;
      room -= 2 * Math.max(values.length, 1);
      for (let i = 0; i < values.length && room >= 0; i++) {
        if (keys !== undefined) room -= keys[i]!.length + 4;
        const value = this.view.of(values[i]!, true);
        if (typeof value !== 'string') waiting.push(value);
        else room -= value.length;
      }
      if (room < 0) return false;
    }
    return true;
  }

  private newLine(indent: number): void {
    const { tab } = this.layout;
    const tabs = Math.floor(indent / tab);
    this.pending += `\n${'\t'.repeat(tabs)}${' '.repeat(indent % tab)}`;
    this.column = tabs * TAB_WIDTH + (indent % tab);
  }

  private put(text: string): void {
    this.pending += text;
    this.column += text.length;
  }

  private flush(): void {
    const { pending, output } = this;
    this.pending = '';
    output.write(output.maxCode > 0xffff ? pending : escapedAbove(output.maxCode, pending));
  }
}

/** Only strings hold characters beyond ASCII, so any that the stream lacks can be escaped. */
function escapedAbove(maxCode: number, text: string): string {
  return text.replace(/[\x80-\uffff]/g, (unit) => {
    const code = unit.charCodeAt(0);
    return code > maxCode ? `\\u${code.toString(16).padStart(4, '0')}` : unit;
  });
}
