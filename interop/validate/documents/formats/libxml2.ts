/** Asks libxml2 what is wrong with a document. It reads only the files that it is handed. */
import type { ErrorDetail } from 'libxml2-wasm';
import packages from '../../../packages.cts';

type Serve = (url: string) => string | undefined;

export const DOCUMENT_URL = 'document.xml';

/** libxml2 has one table of providers for the process. Parsing is synchronous, so calls cannot overlap. */
let current: Serve | undefined;

function registerProvider(): void {
  const { xmlRegisterInputProvider, openBuffer, readBuffer, closeBuffer } = packages.libxml2();
  xmlRegisterInputProvider({
    match: () => true,
    open(url) {
      const text = current!(url);
      return text === undefined ? undefined : openBuffer(new TextEncoder().encode(text));
    },
    read: readBuffer,
    close: (handle) => (closeBuffer(handle), true),
  });
}

const serveNothing: Serve = () => undefined;

/** Runs `use`, during which libxml2 gets the files that it asks for from `serve`. */
export function withFiles<Result>(serve: Serve, use: () => Result): Result {
  if (current === undefined) registerProvider();
  current = serve;
  try {
    return use();
  } finally {
    current = serveNothing;
  }
}

const NO_WEBASSEMBLY =
  "this document needs libxml2 to be judged, and the page's Content Security Policy lacks 'wasm-unsafe-eval'";

function isForbidden(): boolean {
  try {
    packages.libxml2();
    return false;
  } catch (error) {
    if (error instanceof Error && error.name === 'RuntimeError') return true;
    throw error;
  }
}

/** The errors and warnings for a text. The URLs that `serve` gets are relative to its folder. */
export function diagnose(text: string, validates: boolean, serve: Serve): ErrorDetail[] {
  if (isForbidden()) return [{ message: NO_WEBASSEMBLY, level: 3, line: 1, col: 1 }];
  const { ParseOption, XmlDocument, XmlParseError } = packages.libxml2();
  const option =
    ParseOption.XML_PARSE_DTDLOAD |
    ParseOption.XML_PARSE_IGNORE_ENC |
    ParseOption.XML_PARSE_BIG_LINES |
    ParseOption.XML_PARSE_HUGE |
    (validates ? ParseOption.XML_PARSE_DTDVALID : 0);
  const bytes = new TextEncoder().encode(text);
  try {
    const document = withFiles(serve, () =>
      XmlDocument.fromBuffer(bytes, { url: DOCUMENT_URL, option }),
    );
    const { warnings } = document;
    document.dispose();
    return warnings;
  } catch (error) {
    if (!(error instanceof XmlParseError)) throw error;
    return error.details.length > 0
      ? error.details
      : [{ message: error.message, level: 3, line: 1, col: 1 }];
  }
}
