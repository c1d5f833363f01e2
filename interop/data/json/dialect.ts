/** How JSON values look as terms: the classic form, or the one with dicts. */
import {
  compound,
  list,
  mustBeAtom,
  typeError,
  type Options,
  type Term,
} from '../../../lib/foreign.ts';

export type Style = 'term' | 'dict';

export interface Dialect {
  readonly style: Style;
  readonly null: Term;
  readonly true: Term;
  readonly false: Term;
  readonly stringsAsAtoms: boolean;
  /** The member that holds a dict's tag, or '' for none. */
  readonly tag: string;
  readonly defaultTag: Term | undefined;
  readonly endOfFile: Term;
}

export function dialectOf(style: Style, options: Options): Dialect {
  const constant = (name: string): Term =>
    options.get(name) ?? (style === 'dict' ? name : compound('@', name));
  const strings = options.get('value_string_as') ?? (style === 'dict' ? 'string' : 'atom');
  if (strings !== 'atom' && strings !== 'string')
    throw typeError(compound('oneof', list(['atom', 'string'])), strings);
  return {
    style,
    null: constant('null'),
    true: constant('true'),
    false: constant('false'),
    stringsAsAtoms: strings === 'atom',
    tag: options.read('tag', mustBeAtom) ?? '',
    defaultTag: options.get('default_tag'),
    endOfFile: options.get('end_of_file') ?? 'error',
  };
}
