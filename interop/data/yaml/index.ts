/** The foreign part of library(yaml), on the `yaml` package. */
import { det, inputPredicate, mustBeOutput, Options, type Builtin } from '../../../lib/foreign.ts';
import { decodeOctets } from '../scanning/octets.ts';
import { readYaml } from './reader.ts';
import { yamlText } from './writer.ts';

export const predicates: Builtin[] = [
  inputPredicate('read_document', 2, (m, input, document) => {
    const restore = decodeOctets(input);
    try {
      return m.unify(document, readYaml(m, input.readAll()) ?? 'null');
    } finally {
      restore();
    }
  }),
  det('yaml_write', 3, (m, stream, document, options) => {
    mustBeOutput(m, stream).write(yamlText(m, document, new Options(options)));
    return true;
  }),
];
