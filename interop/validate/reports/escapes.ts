/** Keeps data from acting on a terminal, a CI runner or a viewer. */

/** Controls, line separators, lone surrogates, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

const escapeUnit = (char: string): string =>
  `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line of plain text. CI runners obey `##[` and `##vso[` anywhere in a line. */
export function printable(text: string): string {
  return text
    .replace(UNSAFE, (char) => (char === '\n' ? '\\n' : escapeUnit(char)))
    .replace(/##(\w*)\[/g, '##$1\\[');
}

/** The same, for text that starts a line, where `::` would begin a workflow command. */
export function printableStart(text: string): string {
  return printable(text).replace(/^(\s*)::/, '$1\\::');
}

export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, undefined, 2)
    .replace(UNSAFE, (char) => (char === '\n' ? char : escapeUnit(char)))
    .replace(/<|(?<=##\w*)\[/g, escapeUnit);
  return `${text}\n`;
}

export function xmlText(text: string): string {
  const names: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };
  return printable(text).replace(/[&<>"]/g, (char) => `&${names[char]};`);
}
