/** Writes the bytes of WebAssembly functions. Every value is a 32-bit word. */

/** The instructions that have no immediate operand. */
export const OP = {
  else: 0x05,
  end: 0x0b,
  return: 0x0f,
  drop: 0x1a,
  select: 0x1b,
  isZero: 0x45,
  equal: 0x46,
  unequal: 0x47,
  less: 0x48,
  greater: 0x4a,
  atMost: 0x4c,
  atLeast: 0x4e,
  add: 0x6a,
  subtract: 0x6b,
  multiply: 0x6c,
  divide: 0x6d,
  remainder: 0x6f,
  and: 0x71,
  or: 0x72,
  xor: 0x73,
  shiftLeft: 0x74,
  shiftRight: 0x75,
  shiftRightUnsigned: 0x76,
} as const;

const NO_RESULT = 0x40;
/** A module's types are numbered by how many words a function takes. They all give one. */
export const CODE_TYPE = 2;

/** A block or loop that is open, to branch to. */
export type Label = number;

export class Assembler {
  bytes = new Uint8Array(1 << 14);
  size = 0;
  private depth = 0;

  op(byte: number): this {
    if (this.size === this.bytes.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.size++] = byte;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.op((rest & 127) | 128);
    return this.op(rest);
  }

  constant(value: number): this {
    let rest = value;
    for (this.op(0x41); rest > 63 || rest < -64; rest >>= 7) this.op((rest & 127) | 128);
    return this.op(rest & 127);
  }

  /** Applies an instruction to the top of the stack and a constant. */
  with(instruction: number, value: number): this {
    return this.constant(value).op(instruction);
  }

  get(local: number): this {
    return this.op(0x20).op(local);
  }

  set(local: number): this {
    return this.op(0x21).op(local);
  }

  tee(local: number): this {
    return this.op(0x22).op(local);
  }

  /** The offset must not be negative. */
  load(offset = 0): this {
    return this.op(0x28).op(2).unsigned(offset);
  }

  store(offset = 0): this {
    return this.op(0x36).op(2).unsigned(offset);
  }

  /** The word at a fixed address. */
  read(address: number): this {
    return this.constant(0).load(address);
  }

  /** The word at an offset from a local. */
  field(local: number, offset: number): this {
    return offset < 0 ? this.get(local).with(OP.add, offset).load() : this.get(local).load(offset);
  }

  writeLocal(address: number, local: number): this {
    return this.constant(0).get(local).store(address);
  }

  writeConstant(address: number, value: number): this {
    return this.constant(0).constant(value).store(address);
  }

  call(index: number): this {
    return this.op(0x10).unsigned(index);
  }

  tailCall(index: number): this {
    return this.op(0x12).unsigned(index);
  }

  /** To the entry of the table that is on top of the stack. */
  tailCallEntry(): this {
    return this.op(0x13).op(CODE_TYPE).op(0);
  }

  block(): Label {
    this.op(0x02).op(NO_RESULT);
    return ++this.depth;
  }

  loop(): Label {
    this.op(0x03).op(NO_RESULT);
    return ++this.depth;
  }

  if(): this {
    this.depth++;
    return this.op(0x04).op(NO_RESULT);
  }

  else(): this {
    return this.op(OP.else);
  }

  end(): this {
    this.depth--;
    return this.op(OP.end);
  }

  branch(label: Label): this {
    return this.op(0x0c).unsigned(this.depth - label);
  }

  branchIf(label: Label): this {
    return this.op(0x0d).unsigned(this.depth - label);
  }

  /** Writes what `fill` does, after its size. */
  sized(fill: () => void): this {
    const start = this.size + 5;
    for (let i = 0; i < 5; i++) this.op(0);
    fill();
    // A number may be padded, so that its room is known beforehand.
    for (let i = 0; i < 5; i++)
      this.bytes[start - 5 + i] = (((this.size - start) >>> (7 * i)) & 127) | (i < 4 ? 128 : 0);
    return this;
  }

  name(text: string): this {
    this.unsigned(text.length);
    for (let i = 0; i < text.length; i++) this.op(text.charCodeAt(i));
    return this;
  }
}
