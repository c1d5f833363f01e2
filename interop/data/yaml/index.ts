/** The foreign part of library(yaml), on the `yaml` package. */
import { det, inputPredicate, mustBeOutput, Options, type Builtin } from '../../../lib/foreign.ts';
import { readYaml } from './reader.ts';
import { yamlText } from './writer.ts';

export const predicates: Builtin[] = [
  inputPredicate('read_document', 2, (m, input, document) => {
    const term = readYaml(m, input.readAll());
    return m.unify(document, term ?? 'null');
  }),
  det('yaml_write', 3, (m, stream, document, options) => {
    mustBeOutput(m, stream).write(yamlText(m, document, new Options(options)));
    return true;
  }),
];
