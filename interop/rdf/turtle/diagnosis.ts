/** Works out what stands where n3's lexer gave up, since the lexer says only that it did. */
import { LOCAL_NAME, PREFIX_NAME } from './vocabulary.ts';

/** Either a token that the lexer is too strict about, or a fault `length` units into the text. */
export type Finding =
  | { readonly length: number; readonly type: string; prefix: string; value: string }
  | { readonly length: number; readonly problem: string | undefined };

const ESCAPE =
  /\\(?:[tbnrf"'\\]|u(?![dD][89a-fA-F])[\da-fA-F]{4}|U00(?:0[1-9a-fA-F]|10|00(?![dD][89a-fA-F]))[\da-fA-F]{4})/y;
// oxlint-disable-next-line no-control-regex
const IRI_START = /^<(?:[^\0- <>"{}|^`\\]|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8})*/;
const BLANK = new RegExp(`^_:(${LOCAL_NAME})`, 'u');
const NAME = new RegExp(`^(${PREFIX_NAME})?(?:(:)(${LOCAL_NAME})?)?`, 'u');

function stringFault(text: string): Finding {
  const quote = /^(?:"""|'''|.)/.exec(text)![0];
  const kind = quote.length === 1 ? 'short' : 'long';
  for (let i = quote.length; i < text.length; i++) {
    if (text.startsWith(quote, i)) return { length: 0, problem: undefined };
    if (kind === 'short' && (text[i] === '\n' || text[i] === '\r'))
      return { length: i + 1, problem: 'Unexpected newline in short string' };
    if (text[i] !== '\\') continue;
    ESCAPE.lastIndex = i++;
    if (!ESCAPE.test(text)) return { length: i, problem: 'Illegal \\-escape in string' };
  }
  return { length: text.length, problem: `End-of-file in ${kind} string` };
}

/** An undefined `problem` means that no token starts here; the grammar knows what it wanted. */
export function diagnose(text: string, isAfterString: boolean): Finding {
  if (text.startsWith('<'))
    return { length: IRI_START.exec(text)![0].length, problem: 'Illegal IRIREF' };
  if (text.startsWith('"') || text.startsWith("'")) return stringFault(text);
  if (text.startsWith('@'))
    return { length: 1, problem: isAfterString ? 'LANGTAG expected' : 'Unknown directive' };
  if (text.startsWith('_:')) {
    const blank = BLANK.exec(text);
    if (blank === null) return { length: 2, problem: 'Blank node identifier expected' };
    return { length: blank[0].length, type: 'blank', prefix: '_', value: blank[1]! };
  }
  const [name, prefix = '', colon, value = ''] = NAME.exec(text)!;
  if (colon !== undefined) return { length: name.length, type: 'prefixed', prefix, value };
  return { length: name.length, problem: name === '' ? undefined : 'Expected ":"' };
}
