/** The foreign part of library(c14n2). */
import { det, domainError, mustBeOutput, Options, type Builtin } from '../../../lib/foreign.ts';
import { DEFAULT_FORM, formNamed } from './forms.ts';
import { xmlTreeOf } from './tree.ts';
import { canonicalText } from './writer.ts';

const VERSION_2 = /^http:\/\/www\.w3\.org\/2010\/xml-c14n2(#(WithComments)?)?$/;

export const predicates: Builtin[] = [
  det('xml_write_canonical', 3, (m, stream, dom, options) => {
    const output = mustBeOutput(m, stream);
    const method = new Options(options).text('method');
    const form = method === undefined || VERSION_2.test(method) ? DEFAULT_FORM : formNamed(method);
    if (form === undefined) throw domainError('c14n_method', method!);
    output.write(canonicalText(m, { roots: xmlTreeOf(m, dom).nodes, has: () => true }, form));
    return true;
  }),
];
