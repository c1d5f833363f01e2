/** Finds the next occurrence of a delimiter, without searching any stretch of a text twice. */
export class Lookahead {
  private readonly delimiter: string;
  private found = -1;

  constructor(delimiter: string) {
    this.delimiter = delimiter;
  }

  /** The first index from `start` that has the delimiter, else the length. `start` never decreases. */
  in(text: string, start: number): number {
    if (this.found < start) {
      const index = text.indexOf(this.delimiter, start);
      this.found = index < 0 ? text.length : index;
    }
    return this.found;
  }
}

/** The delimiters that the scanner looks for in one text. */
export class Delimiters {
  readonly markup = new Lookahead('<');
  readonly reference = new Lookahead('&');
  readonly carriageReturn = new Lookahead('\r');
  readonly instructionEnd = new Lookahead('?>');
  readonly sectionEnd = new Lookahead(']]>');
}
