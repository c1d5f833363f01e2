/** What shapes ask of the graph that they check. */
import { ANY, type Triples } from '../../rdf/index.ts';
import type { Target } from './model.ts';
import { instancesIn, type ShapesGraph } from './shapes-graph.ts';

/** The focus nodes of a graph that is all at hand, each once. */
export function focusNodes(shapes: ShapesGraph, targets: Target[], data: Triples): number[] {
  const found = targets.flatMap(({ kind, node }) => {
    const own = data.adopt(shapes, node);
    if (kind === 'targetClass') return instancesIn(data, own);
    if (kind === 'targetSubjectsOf') return data.subjects(own, ANY);
    return kind === 'targetObjectsOf' ? data.objects(ANY, own) : own;
  });
  return [...new Set(found)];
}
