/** A whole pattern as one JavaScript regular expression, where that has just the same meaning. */
import type { Node, Repeat } from './syntax.ts';

interface Translation {
  readonly source: string;
  readonly mayBeEmpty: boolean;
  readonly hasGroups: boolean;
  /** Whether a match can leave one of the groups unset. */
  readonly maySkipGroup: boolean;
}

export function translate(node: Node): Translation | undefined {
  switch (node.kind) {
    case 'leaf':
      return {
        source: node.source,
        mayBeEmpty: node.width === 0,
        hasGroups: false,
        maySkipGroup: false,
      };
    case 'sequence':
    case 'choice':
      return combined(node.parts, node.kind === 'choice');
    case 'group': {
      const body = translate(node.body);
      return body && { ...body, source: `(${body.source})`, hasGroups: true };
    }
    case 'look': {
      const body = combined(node.parts, true);
      // JavaScript looks behind from right to left, so a repeated group would capture other text.
      if (body === undefined || (node.isBehind && body.hasGroups)) return undefined;
      const opening = `(?${node.isBehind ? '<' : ''}${node.isNegated ? '!' : '='}`;
      return { ...body, source: `${opening}${body.source})`, mayBeEmpty: true };
    }
    case 'repeat':
      return repeated(node);
    case 'atomic':
      return node.body.kind === 'repeat' ? possessive(node.body) : undefined;
    default:
      return undefined;
  }
}

function combined(nodes: Node[], isChoice: boolean): Translation | undefined {
  const parts = nodes.map(translate);
  if (!parts.every((part) => part !== undefined)) return undefined;
  const hasGroups = parts.some((part) => part.hasGroups);
  const sources = parts.map((part) => part.source);
  return {
    source: isChoice ? `(?:${sources.join('|')})` : sources.join(''),
    mayBeEmpty: isChoice
      ? parts.some((part) => part.mayBeEmpty)
      : parts.every((part) => part.mayBeEmpty),
    hasGroups,
    maySkipGroup:
      (isChoice && parts.length > 1 && hasGroups) || parts.some((part) => part.maySkipGroup),
  };
}

/** JavaScript refuses a round that matches nothing, and unsets the groups before each round. */
function repeated({ body: node, min, max, isLazy }: Repeat): Translation | undefined {
  const body = translate(node);
  if (body === undefined || (max > 1 && (body.mayBeEmpty || body.maySkipGroup))) return undefined;
  const bounds = `{${min},${max === Infinity ? '' : max}}${isLazy ? '?' : ''}`;
  const optional = isLazy ? `(?:|${body.source})` : `(?:${body.source}|)`;
  return {
    source: min === 0 && max === 1 ? optional : `(?:${body.source})${bounds}`,
    mayBeEmpty: body.mayBeEmpty || min === 0,
    hasGroups: body.hasGroups,
    maySkipGroup: body.maySkipGroup || (min === 0 && body.hasGroups),
  };
}

/** A run of one character that gives nothing back is a run that no such character follows. */
function possessive(repeat: Repeat): Translation | undefined {
  const { body, max } = repeat;
  if (body.kind !== 'leaf' || body.width !== 1 || max !== Infinity) return undefined;
  const run = repeated(repeat)!;
  return { ...run, source: `${run.source}(?!${body.source})` };
}
