/** The entry point of a thread that parses one file ahead of the store. */
import { LineParser } from './line-parser.ts';
import type { Sink } from './parser.ts';
import { TurtleParser } from './turtle-parser.ts';
import {
  BEATS,
  DONE,
  NodeKind,
  type ParsedDocument,
  type ParseRequest,
} from './worker-protocol.ts';

const BYTES_PER_READ = 1 << 16;

function parse({ bytes, syntax, format, base, signal }: ParseRequest): ParsedDocument {
  const texts: string[] = [''];
  const kinds: number[] = [NodeKind.iri];
  const rows: number[] = [];
  const known = new Map<number, Map<string, number>>();
  const node = (kind: number, text: string): number => {
    let ofKind = known.get(kind);
    if (ofKind === undefined) known.set(kind, (ofKind = new Map()));
    let index = ofKind.get(text);
    if (index === undefined) {
      ofKind.set(text, (index = texts.push(text) - 1));
      kinds.push(kind);
    }
    return index;
  };
  const sink: Sink<number> = {
    iri: (text) => node(NodeKind.iri, text),
    blank: (label) => node(NodeKind.blank, String(label)),
    literal(text, language, datatype) {
      const qualifier = language === undefined ? datatype : node(NodeKind.language, language);
      return node(qualifier ?? NodeKind.plain, text);
    },
    triple: (s, p, o, graph, line) => rows.push(s, p, o, graph ?? 0, line),
    warn(problem) {
      throw problem;
    },
  };
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let offset = 0;
  const read = (): string => {
    Atomics.add(signal, BEATS, 1);
    const piece = bytes.subarray(offset, (offset += BYTES_PER_READ));
    return decoder.decode(piece, { stream: offset < bytes.length });
  };
  const parser =
    syntax === 'turtle'
      ? new TurtleParser(read, sink, base, format)
      : new LineParser(read, sink, syntax === 'nquads');
  while (parser.readStatement());
  return {
    texts,
    kinds: Int32Array.from(kinds),
    rows: Int32Array.from(rows),
    prefixes: parser.prefixes,
    base: parser.base,
  };
}

const request = process.getBuiltinModule('node:worker_threads').workerData as ParseRequest;
try {
  const document = parse(request);
  request.port.postMessage(document, [document.kinds.buffer, document.rows.buffer]);
} catch {
  // Without a reply the main thread parses the file itself, and reports its faults as usual.
} finally {
  Atomics.store(request.signal, DONE, 1);
  Atomics.notify(request.signal, DONE);
}
