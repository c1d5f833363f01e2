/** The names of SHACL that are no constraints, so that a misspelt constraint is not passed over. */
import { ANY } from '../../rdf/index.ts';
import { COMPONENTS } from './constraints.ts';
import { SH, type ShapesGraph } from './shapes-graph.ts';

const NAME = /^(https?:\/\/www\.w3\.org\/ns\/shacl[#/]?)(\w*)$/;

const names = (text: string): string[] => text.trim().split(/\s+/);

/** They are read with another parameter, or only describe. */
const AUXILIARY = names(`
  targetClass targetNode targetSubjectsOf targetObjectsOf path property deactivated severity message
  flags ignoredProperties qualifiedValueShape qualifiedValueShapesDisjoint
  inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath
  name description label comment example order group defaultValue shapesGraph suggestedShapesGraph
  select ask prefixes declare prefix namespace
  sparql target parameter optional labelTemplate validator nodeValidator propertyValidator
  conforms result focusNode value resultPath resultMessage resultSeverity detail
  sourceShape sourceConstraint sourceConstraintComponent shapesGraphWellFormed`);

/** The parts of the extensions below, and of functions. */
const EXTENSION_PARTS = names(`
  subject predicate object construct update condition returnType filterShape nodes union intersection
  resultAnnotation annotationProperty annotationValue annotationVarName
  jsFunctionName jsLibrary jsLibraryURL`);

const UNSUPPORTED = names('js expression values entailment');

/** The constraints of DASH, which mean something only if the shapes include its definitions. */
const DASH = names(`
  closedByTypes coExistsWith hasValueIn hasValueWithClass nonRecursive rootClass singleLine stem
  subSetOf symmetric uniqueValueForClass uriStart`);

export function noteUndefinedComponents(
  graph: ShapesGraph,
  used: ReadonlyMap<number, unknown>,
): void {
  for (const name of DASH) {
    const predicate = graph.resource(`http://datashapes.org/dash#${name}`);
    const declarations = graph.subjects(graph.sh('path'), predicate);
    if (declarations.some((each) => graph.subjects(graph.sh('parameter'), each).length > 0))
      continue;
    for (const use of graph.parameters(ANY, predicate))
      if (
        used.has(use.shape) &&
        graph.text(use.value) !== 'false' &&
        !graph.isOn(use.shape, 'deactivated')
      )
        graph.note(use, 'error', 'is not checked unless a copy of DASH is given as shapes too');
  }
}

/** Reports each use of a name of SHACL that would be passed over. `used` has the shapes that run. */
export function noteUnknownNames(graph: ShapesGraph, used: ReadonlyMap<number, unknown>): void {
  const known = [...COMPONENTS.keys(), ...AUXILIARY, ...EXTENSION_PARTS];
  for (const predicate of new Set(graph.predicates(ANY))) {
    const [, namespace, name] = NAME.exec(graph.text(predicate)) ?? [];
    if (name === undefined || (namespace === SH && known.includes(name))) continue;
    const meant = known.find((each) => each.toLowerCase() === name.toLowerCase());
    const isSupported = !UNSUPPORTED.includes(name);
    let problem = `is not ${isSupported ? 'part of SHACL 1.0' : 'supported'}, so it is not checked`;
    if (meant !== undefined) problem += `; did you mean <${SH}${meant}>?`;
    for (const use of graph.parameters(ANY, predicate)) {
      // A misspelt name may be why a shape is not in use.
      const matters =
        used.has(use.shape) ||
        /^target|^entailment/.test(name) ||
        (isSupported && (meant !== undefined || hasConstraints(graph, use.shape)));
      if (!matters || graph.isOn(use.shape, 'deactivated')) continue;
      if (name === 'rule')
        graph.note(use, 'warning', 'is not run, so what it infers is not checked');
      else graph.note(use, 'error', problem);
    }
  }
}

export function hasConstraints(graph: ShapesGraph, node: number): boolean {
  return graph.predicates(node).some((predicate) => {
    const name = graph.nameOf(predicate);
    return name === 'property' || name === 'sparql' || COMPONENTS.has(name);
  });
}
