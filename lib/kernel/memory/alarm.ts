import { setWord, word } from '../primitives.ts';
import { ALARM, MODE, WANTS_HOST } from './registers.ts';

/** Lets limits reach a program whose few calls each handle a huge term. */
export function noteLongWork(): void {
  setWord(MODE, word(MODE) | WANTS_HOST);
  setWord(ALARM, 0);
}
