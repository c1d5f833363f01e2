/** ajv's errors as findings: one for each fault, in words that name the value. */
import type { ErrorObject } from 'ajv';
import { stepsOf } from './json-values.ts';

export interface Fault {
  /** From the root to the value that is wrong. */
  readonly steps: string[];
  readonly message: string;
  /** The key that is required, but is not there. */
  readonly missing?: string;
  /** The last step is a key that is not allowed. */
  readonly isExtra?: boolean;
}

const LONGEST_VALUE = 60;
const MOST_CAUSES = 4;

function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null)
    return Array.isArray(value) ? 'the array' : 'the object';
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > LONGEST_VALUE
    ? `${Array.from(text.slice(0, 2 * LONGEST_VALUE))
        .slice(0, LONGEST_VALUE)
        .join('')}…`
    : text;
}

function demandOf({ keyword, schema, message = 'is not allowed' }: ErrorObject): string {
  if (keyword === 'const') return `must be ${JSON.stringify(schema)}`;
  if (keyword === 'multipleOf') return `must be a multiple of ${shown(schema)}`;
  if (keyword === 'type') return `must be of type ${[schema].flat().join(' or ')}`;
  if (keyword === 'false schema' || keyword === 'not') return 'is not allowed here';
  if (keyword !== 'enum') return message.replace('NOT', 'not');
  const values = (schema as unknown[]).map((each) => JSON.stringify(each));
  return `must be one of ${values.slice(0, 10).join(', ')}${values.length > 10 ? ', …' : ''}`;
}

function faultOf(error: ErrorObject): Fault {
  const { keyword, params, instancePath, propertyName } = error;
  const steps = stepsOf(instancePath);
  const extra = (params.additionalProperty ?? params.unevaluatedProperty) as string | undefined;
  if (extra !== undefined)
    return { steps: [...steps, extra], message: `${shown(extra)} is not allowed`, isExtra: true };
  if (propertyName !== undefined) {
    const message = `the name ${shown(propertyName)} ${demandOf(error)}`;
    return { steps: [...steps, propertyName], message, isExtra: true };
  }
  if (keyword !== 'required') return { steps, message: `${shown(error.data)} ${demandOf(error)}` };
  const missing = params.missingProperty as string;
  return { steps, message: `${shown(missing)} is required`, missing };
}

/** Takes off the end of `earlier` the errors that say why each alternative of `error` failed. */
function takeCauses(earlier: ErrorObject[], error: ErrorObject): ErrorObject[] {
  // The path of an error that was reached by a reference does not show where it came from.
  const hasReferences = JSON.stringify(error.schema).includes('"$ref"');
  const isCause = ({ schemaPath, instancePath, parentSchema }: ErrorObject): boolean =>
    `${instancePath}/`.startsWith(`${error.instancePath}/`) &&
    (schemaPath.startsWith(`${error.schemaPath}/`) ||
      (hasReferences &&
        (parentSchema !== error.parentSchema || instancePath !== error.instancePath)));
  return earlier.splice(earlier.findLastIndex((each) => !isCause(each)) + 1);
}

/** If the value has the type of only one alternative, that is the one it was meant to fit. */
function ofAlternatives(error: ErrorObject, causes: ErrorObject[]): ErrorObject[] {
  if (error.params.passingSchemas) return [{ ...error, message: 'fits more than one alternative' }];
  const rest = causes.filter(
    ({ keyword, instancePath }) => keyword !== 'type' || instancePath !== error.instancePath,
  );
  if (rest.length > 0 && causes.length - rest.length === (error.schema as unknown[]).length - 1)
    return rest;
  const texts = [
    ...new Set((rest.length > 0 ? rest : causes).map((each) => faultOf(each).message)),
  ];
  const listed = texts.slice(0, MOST_CAUSES).join('; ') + (texts.length > MOST_CAUSES ? '; …' : '');
  return [{ ...error, message: `fits no alternative (${listed})` }];
}

export function faultsOf(errors: readonly ErrorObject[]): Fault[] {
  const kept: ErrorObject[] = [];
  for (const error of errors) {
    const { keyword } = error;
    // These only repeat that the errors before them were found.
    if (keyword === 'if' || keyword === 'propertyNames') continue;
    if (keyword === 'contains') takeCauses(kept, error);
    const hasAlternatives = keyword === 'anyOf' || keyword === 'oneOf';
    for (const each of hasAlternatives ? ofAlternatives(error, takeCauses(kept, error)) : [error])
      kept.push(each);
  }
  const faults = kept.map(faultOf);
  return [...new Map(faults.map((each) => [JSON.stringify(each), each])).values()];
}
