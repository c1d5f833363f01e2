/** Printing and translating messages. */
import { coroutine } from '../../engine/machine/builtin.ts';
import { messageText, prefixText, printLines, printMessage } from '../../loader/messages.ts';
import { translateMessage } from '../../loader/messages/translate.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { mustBeCallable } from '../../terms/checks.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { codeList } from '../../terms/text.ts';
import { Str } from '../../terms/types.ts';

export const messages = [
  coroutine('print_message', 2, function* (m, kind, message) {
    yield* printMessage(m, mustBeCallable(kind), message);
    return true;
  }),
  coroutine('print_message_lines', 3, function* (m, stream, prefix, lines) {
    yield* printLines(m, mustBeOutput(m, stream), yield* prefixText(m, prefix), mustBeList(lines));
    return true;
  }),
  coroutine('message_to_string', 2, function* (m, message, text) {
    return m.unify(text, new Str(yield* messageText(m, message)));
  }),
  coroutine('message_to_codes', 3, function* (m, message, _, codes) {
    return m.unify(codes, codeList(yield* messageText(m, message)));
  }),
  // Programs call it as prolog:translate_message//1 and as '$messages':translate_message//1.
  coroutine('translate_message', 3, function* (m, message, lines, rest) {
    return m.unify(lines, list(yield* translateMessage(m, message), rest));
  }),
];
