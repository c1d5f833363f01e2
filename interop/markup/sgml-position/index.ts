/** The foreign part of library(sgml_position). */
import {
  det,
  eachOf,
  nondet,
  originalOf,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { elementPosition, positionsIn, type ElementPosition } from '../sgml/positions.ts';

function unifyPosition(m: Machine, position: ElementPosition, line: Term, column: Term): boolean {
  return m.unify(line, position.line) && m.unify(column, position.column);
}

export const predicates: Builtin[] = [
  det('element_position', 3, (m, element, line, column) => {
    const position = elementPosition(originalOf(m, element));
    return position !== undefined && unifyPosition(m, position, line, column);
  }),
  nondet('element_position', 4, (m, document, element, line, column) =>
    eachOf(positionsIn(m, document, element), (position) =>
      unifyPosition(m, position, line, column),
    ),
  ),
];
