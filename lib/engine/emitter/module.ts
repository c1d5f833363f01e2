/** Puts functions together into a module that works on the kernel's memory and table. */
import { Assembler, CODE_TYPE, OP } from './assembler.ts';

/** The kernel's functions that emitted code calls, with the number of words that each takes. */
const IMPORTED = {
  unify: 2,
  trailVariable: 1,
  hasType: 2,
  compare: 2,
  areIdentical: 2,
  apply: 4,
  orderOfValues: 3,
  runBuiltIn: 2,
  declineAt: 1,
  call: 1,
  select: 1,
  runSelected: 2,
} as const;
const MOST_PARAMETERS = 4;
const WORD = 0x7f;
const SPARE_LOCALS = 5;

/** The number of each in a module. */
export const KERNEL = Object.fromEntries(
  Object.keys(IMPORTED).map((name, i) => [name, i]),
) as Record<keyof typeof IMPORTED, number>;
export const IMPORT_COUNT = Object.keys(IMPORTED).length;

export interface Definition {
  /** The words that it takes. It gives one. */
  readonly parameters: number;
  write(code: Assembler): void;
}

function section(code: Assembler, id: number, count: number, fill: () => void): void {
  code.op(id).sized(() => (code.unsigned(count), fill()));
}

/** The functions from `firstEntry` on go into the table, from the place `slot`. */
export function assemble(
  functions: readonly Definition[],
  firstEntry: number,
  slot: number,
): Uint8Array<ArrayBuffer> {
  const code = new Assembler();
  for (const byte of [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]) code.op(byte);
  section(code, 1, MOST_PARAMETERS + 1, () => {
    for (let count = 0; count <= MOST_PARAMETERS; count++) {
      code.op(0x60).op(count);
      for (let i = 0; i < count; i++) code.op(WORD);
      code.op(1).op(WORD);
    }
  });
  section(code, 2, IMPORT_COUNT + 2, () => {
    for (const [name, count] of Object.entries(IMPORTED))
      code.name('kernel').name(name).op(0).op(count);
    code.name('env').name('table').op(1).op(0x70).op(0).op(0);
    code.name('env').name('memory').op(2).op(0).op(0);
  });
  section(code, 3, functions.length, () =>
    functions.forEach(({ parameters }) => code.op(parameters)),
  );
  section(code, 9, 1, () => {
    code
      .op(0)
      .constant(slot)
      .op(OP.end)
      .unsigned(functions.length - firstEntry);
    for (let i = firstEntry; i < functions.length; i++) code.unsigned(IMPORT_COUNT + i);
  });
  section(code, 10, functions.length, () => {
    for (const each of functions)
      code.sized(() => {
        code
          .op(1)
          .op(SPARE_LOCALS + Math.max(CODE_TYPE - each.parameters, 0))
          .op(WORD);
        each.write(code);
        // Every path has returned by now.
        code.op(0).op(OP.end);
      });
  });
  return code.bytes.subarray(0, code.size);
}
