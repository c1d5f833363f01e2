import { detach } from './text.ts';

const PIECE_LENGTH = 1 << 12;

/** A text that is appended to. V8 would keep it as a tree of all its parts, which is costly to collect. */
export class GrowingText {
  private done = '';
  private piece = '';

  get length(): number {
    return this.done.length + this.piece.length;
  }

  get text(): string {
    return this.done + this.piece;
  }

  /** Says whether a piece has been completed, which is a time to look at the length. */
  append(part: string): boolean {
    if ((this.piece += part).length <= PIECE_LENGTH) return false;
    // A long part is shared, not copied: a term may hold it many times.
    this.done += part.length > PIECE_LENGTH ? this.piece : detach(this.piece);
    this.piece = '';
    return true;
  }
}
