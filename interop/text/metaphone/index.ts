/** Keys that are equal for words that sound alike. */
import { det, mustBeText, type Builtin } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';

const KEY_LENGTH = 4;

export const predicates: Builtin[] = [
  det('double_metaphone', 3, (m, word, primary, alternative) => {
    const [first, second] = packages.metaphone().doubleMetaphone(mustBeText(word));
    return (
      m.unify(primary, first.slice(0, KEY_LENGTH)) &&
      m.unify(alternative, second.slice(0, KEY_LENGTH))
    );
  }),
];
