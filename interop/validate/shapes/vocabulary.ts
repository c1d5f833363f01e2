/** The names of SHACL that are no constraints, so that a misspelt constraint is not passed over. */
import { ANY } from '../../rdf/index.ts';
import { COMPONENTS } from './constraints.ts';
import { SH, type ShapesGraph } from './shapes-graph.ts';

const names = (text: string): string[] => text.trim().split(/\s+/);

/** They are read with another parameter, or only describe. */
const AUXILIARY = names(`
  targetClass targetNode targetSubjectsOf targetObjectsOf path property deactivated severity message
  flags ignoredProperties qualifiedValueShape qualifiedValueShapesDisjoint
  inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath
  name description order group defaultValue shapesGraph suggestedShapesGraph
  select ask prefixes declare prefix namespace
  optional labelTemplate validator nodeValidator propertyValidator
  conforms result focusNode value resultPath resultMessage resultSeverity detail
  sourceShape sourceConstraint sourceConstraintComponent shapesGraphWellFormed`);

/** The parts of the extensions below, and of functions. */
const EXTENSION_PARTS = names(`
  subject predicate object construct update condition returnType filterShape nodes union intersection
  resultAnnotation annotationProperty annotationValue annotationVarName
  jsFunctionName jsLibrary jsLibraryURL`);

const UNSUPPORTED = names('js expression values entailment sparql target parameter');

/** Reports each use of a name of SHACL that would otherwise be passed over. */
export function noteUnknownNames(graph: ShapesGraph): void {
  const known = [...COMPONENTS.keys(), ...AUXILIARY, ...EXTENSION_PARTS];
  for (const predicate of new Set(graph.predicates(ANY))) {
    const [, namespace, name] =
      /^(https?:\/\/www\.w3\.org\/ns\/shacl[#/]?)(\w*)$/s.exec(graph.text(predicate)) ?? [];
    if (name === undefined || (namespace === SH && known.includes(name))) continue;
    const meant = known.find((each) => each.toLowerCase() === name.toLowerCase());
    let problem = 'is not part of SHACL 1.0, so it is not checked';
    if (meant !== undefined) problem += `; did you mean <${SH}${meant}>?`;
    if (UNSUPPORTED.includes(name)) problem = 'is not supported, so it is not checked';
    for (const use of graph.parameters(ANY, predicate)) {
      if (graph.isOn(use.shape, 'deactivated')) continue;
      if (name === 'rule')
        graph.note(use, 'warning', 'is not run, so what it infers is not checked');
      else graph.note(use, 'error', problem);
    }
  }
}
