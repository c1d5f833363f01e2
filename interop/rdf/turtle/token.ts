/**
 * n3's token. Two types are ours: `eof`, and `fault`, whose value is the problem if one is known and
 * whose prefix is `^^` if it stands for a datatype.
 */
export interface Token {
  readonly type: string;
  readonly value: string;
  readonly prefix: string;
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly endLine?: number;
}
