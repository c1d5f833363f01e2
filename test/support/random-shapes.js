// Random SHACL shapes and a graph for them, in Turtle. Shapes refer only to later ones.
import { Random } from './random.js';

const PREFIXES = `@prefix : <http://example.org/> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n`;
const NODES = [':a', ':b', ':c', ':d', ':e'];
const BLANKS = ['_:x', '_:y'];
const PREDICATES = [':p', ':q', ':r'];
const CLASSES = [':A', ':B', ':C'];
const NUMBERS = ['-1', '0', '2', '7', '2.5', '1e1'];
const DATES = ['"2020-01-01"^^xsd:date', '"2021-06-30"^^xsd:date'];
const TEXTS = ['""', '"a"', '"ab"', '"abc"', '"b1"', '"a"@en', '"b"@en', '"a"@en-gb', '"c"@de'];
const LITERALS = [...NUMBERS, ...DATES, ...TEXTS, 'true', '"x"^^xsd:integer'];
const KINDS = [
  'IRI',
  'Literal',
  'BlankNode',
  'BlankNodeOrIRI',
  'BlankNodeOrLiteral',
  'IRIOrLiteral',
];
const SHAPE_COUNT = 7;
/** So many of them have targets. */
const TARGETED = 3;

/** `isPlain` keeps to what shacl-engine reads as the specification does: see docs/shacl.md. */
export function randomCase(seed, isPlain = false) {
  const random = new Random(seed);
  const pick = (choices) => random.pick(choices);
  const some = (most, make) => Array.from({ length: 1 + random.below(most) }, make);
  const list = (make) => `( ${[...(isPlain ? new Set(some(3, make)) : some(3, make))].join(' ')} )`;
  const term = () => pick([() => pick(NODES), () => pick(LITERALS)]);

  function path(depth) {
    if (depth === 0 || random.below(2) === 0) return pick(PREDICATES);
    const inner = () => path(isPlain ? 0 : depth - 1);
    const step = () => (isPlain && depth === 2 ? path(1).replace(/^\(.*/, ':p') : inner());
    return pick([
      () => `( ${step()} ${step()} )`,
      () => `[ sh:alternativePath ( ${inner()} ${inner()} ) ]`,
      () => `[ sh:${pick(['inverse', 'zeroOrMore', 'oneOrMore', 'zeroOrOne'])}Path ${inner()} ]`,
    ]);
  }

  function constraint(index, hasPath) {
    const first = Math.max(index + 1, TARGETED);
    const later = () => `:S${first + random.below(SHAPE_COUNT - first)}`;
    const onValues = [
      () => `sh:class ${pick(CLASSES)}`,
      () => `sh:datatype xsd:${pick(['integer', 'string', 'date', 'decimal'])}`,
      () => `sh:nodeKind sh:${pick(KINDS)}`,
      () =>
        `sh:${pick(['min', 'max'])}${pick(['In', 'Ex'])}clusive ${pick([...NUMBERS, ...DATES])}`,
      () => `sh:${pick(['min', 'max'])}Length ${random.below(3)}`,
      () => `sh:pattern "${pick(['^a', 'b$', '[0-9]', '^.{2}$'])}"`,
      () => `sh:languageIn ( "${pick(['en', 'de', 'en-gb'])}" )`,
      () =>
        `sh:${pick(isPlain && !hasPath ? ['disjoint'] : ['equals', 'disjoint'])} ${pick(PREDICATES)}`,
      () => `sh:hasValue ${term()}`,
      () => `sh:in ${list(term)}`,
    ];
    if (!isPlain || (!hasPath && index === SHAPE_COUNT - 1))
      onValues.push(() => `sh:closed true ; sh:ignoredProperties ( ${pick(PREDICATES)} )`);
    const onPaths = [
      () => `sh:${pick(['min', 'max'])}Count ${random.below(3)}`,
      'sh:uniqueLang true',
    ];
    const lessThan = (other) => `sh:${pick(['lessThan', 'lessThanOrEquals'])} ${other}`;
    if (!isPlain) onPaths.push(() => lessThan(pick(PREDICATES)));
    const onShapes = [
      () => `sh:${pick(['not', 'node'])} ${later()}`,
      () => `sh:${pick(['and', 'or', 'xone'])} ${list(later)}`,
    ];
    const property = () => `sh:property [ sh:path ${path(1)} ; ${constraint(index, true)} ]`;
    if (!isPlain || !hasPath)
      onShapes.push(
        property,
        property,
        () => `sh:property [ sh:path :low ; ${lessThan(':high')} ]`,
      );
    const qualified = () =>
      `sh:qualifiedValueShape ${later()} ; sh:qualified${pick(['Min', 'Max'])}Count 1 ;
       sh:qualifiedValueShapesDisjoint ${!isPlain && pick([true, false])}`;
    const groups = [onValues, onValues, ...(hasPath ? [onPaths] : [])];
    if (index < SHAPE_COUNT - 1) groups.push(hasPath ? [...onShapes, qualified] : onShapes);
    return pick(pick(groups));
  }

  const target = () =>
    pick([
      () => `sh:targetClass ${pick(CLASSES)}`,
      () => `sh:targetNode ${term()}`,
      () => `sh:target${pick(['Subjects', 'Objects'])}Of ${pick(PREDICATES)}`,
    ]);

  function shape(_, index) {
    const hasPath = (!isPlain || index < TARGETED) && random.below(2) === 0;
    // A parameter that may have only one value must not come twice.
    const constraints = new Map(
      some(3, () => constraint(index, hasPath)).map((text) => [text.split(' ')[0], text]),
    );
    const parts = [...(index < TARGETED ? some(2, target) : []), ...constraints.values()];
    if (hasPath) parts.push(`sh:path ${path(2)}`);
    return `:S${index} a sh:${hasPath ? 'Property' : 'Node'}Shape ;\n  ${parts.join(' ;\n  ')} .\n`;
  }

  const resource = () => pick([...NODES, ...BLANKS]);
  const triple = () =>
    pick([
      () => `${resource()} ${pick([':low', ':high'])} ${pick(NUMBERS)} .\n`,
      () => `${resource()} a ${pick(CLASSES)} .\n`,
      () => `${resource()} ${pick(PREDICATES)} ${resource()} .\n`,
      () => `${resource()} ${pick(PREDICATES)} ${pick(LITERALS)} .\n`,
      () => `${resource()} ${pick(PREDICATES)} ${term()} .\n`,
    ]);
  const classes = pick(['', ':B rdfs:subClassOf :A .\n']);
  return {
    shapes: PREFIXES + Array.from({ length: SHAPE_COUNT }, shape).join('') + classes,
    data: PREFIXES + classes + Array.from({ length: 30 }, triple).join(''),
  };
}
