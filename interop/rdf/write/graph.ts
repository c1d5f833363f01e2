/** Triples arranged for writing: by subject and predicate, sorted, without repeats. */
import {
  arg,
  compareTerms,
  compareText,
  expected,
  Float,
  hasFunctor,
  isInteger,
  mustBeAtom,
  mustBeList,
  mustBeText,
  type Term,
} from '../../../lib/foreign.ts';
import { literalParts } from '../store/literal-search.ts';
import {
  isBlankName,
  RDF,
  RDF_FIRST,
  RDF_NIL,
  RDF_REST,
  RDF_TYPE,
  XSD,
} from '../turtle/vocabulary.ts';

/** Blank nodes below this depth get labels, so that the writers' recursion is bounded. */
export const MAX_INLINE_DEPTH = 40;

export interface TextLiteral {
  readonly text: string;
  readonly language: string | undefined;
  readonly datatype: string | undefined;
}

export function textLiteral(object: Term): TextLiteral {
  if (!hasFunctor(object, 'literal', 1)) throw expected('rdf_object', object);
  const { value, language, datatype } = literalParts(arg(object, 0));
  const implied = isInteger(value)
    ? `${XSD}integer`
    : value instanceof Float
      ? `${XSD}double`
      : undefined;
  return {
    text: mustBeText(value),
    language: language === undefined ? undefined : mustBeAtom(language),
    datatype:
      datatype === undefined
        ? language === undefined
          ? implied
          : undefined
        : mustBeAtom(datatype),
  };
}

export type Properties = Map<string, Term[]>;

export class Graph {
  readonly subjects = new Map<string, Properties>();
  /** How often each resource is an object. */
  readonly references = new Map<string, number>();
  size = 0;

  constructor(triples: Term) {
    for (const triple of mustBeList(triples)) {
      if (!hasFunctor(triple, 'rdf', 3)) throw expected('rdf_triple', triple);
      const [subject, predicate] = [mustBeAtom(arg(triple, 0)), mustBeAtom(arg(triple, 1))];
      let properties = this.subjects.get(subject);
      if (properties === undefined) this.subjects.set(subject, (properties = new Map()));
      const objects = properties.get(predicate);
      if (objects === undefined) properties.set(predicate, [arg(triple, 2)]);
      else objects.push(arg(triple, 2));
    }
    for (const properties of this.subjects.values())
      for (const [predicate, all] of properties) {
        const objects = all
          .sort(compareTerms)
          .filter((o, i) => i === 0 || compareTerms(o, all[i - 1]!) !== 0);
        properties.set(predicate, objects);
        this.size += objects.length;
        for (const object of objects)
          if (typeof object === 'string')
            this.references.set(object, (this.references.get(object) ?? 0) + 1);
      }
  }

  /** rdf:type comes first. */
  propertiesOf(subject: string): [predicate: string, objects: Term[]][] {
    return [...(this.subjects.get(subject) ?? [])].sort(
      ([a], [b]) => Number(b === RDF_TYPE) - Number(a === RDF_TYPE) || compareText(a, b),
    );
  }

  /** Every occurrence of an IRI, datatypes included. */
  *iris(): Generator<string> {
    for (const [subject, properties] of this.subjects)
      for (const [predicate, objects] of properties)
        for (const object of objects) {
          if (!isBlankName(subject)) yield subject;
          yield predicate;
          const iri = hasFunctor(object, 'literal', 1) ? textLiteral(object).datatype : object;
          if (typeof iri === 'string' && !isBlankName(iri)) yield iri;
        }
  }

  /** The cells of a well-formed list, each of which `isFree` to go without a name. */
  listCells(head: Term, isFree: (cell: string) => boolean): string[] | undefined {
    const cells = new Set<string>();
    for (let cell = head; cell !== RDF_NIL;) {
      if (typeof cell !== 'string' || cells.has(cell) || !isFree(cell)) return undefined;
      const properties = this.subjects.get(cell);
      const [firsts, rests, types] = [RDF_FIRST, RDF_REST, RDF_TYPE].map((name) =>
        properties?.get(name),
      );
      const isTyped = types?.length === 1 && types[0] === `${RDF}List`;
      if (firsts?.length !== 1 || rests?.length !== 1 || properties!.size > (isTyped ? 3 : 2))
        return undefined;
      cells.add(cell);
      cell = rests[0]!;
    }
    return [...cells];
  }

  firstOf(cell: string): Term {
    return this.subjects.get(cell)!.get(RDF_FIRST)![0]!;
  }
}
