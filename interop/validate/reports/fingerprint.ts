/** FNV-1a of a line without its blanks, so that a finding is known again after a move or a new indentation. */
export function lineHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const char of text.replace(/\s/g, ''))
    hash = BigInt.asUintN(64, (hash ^ BigInt(char.codePointAt(0)!)) * 0x100000001b3n);
  return hash.toString(16);
}
