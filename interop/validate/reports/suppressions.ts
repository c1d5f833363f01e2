/** Comments in the data, such as `# hornbeam-ignore total`, which take away a finding. */
import packages from '../../packages.cts';
import type { Source } from '../documents/source.ts';
import { syntaxByExtension, type Syntax } from '../documents/syntaxes.ts';
import type { Run } from '../rules/run.ts';

const MARK = 'hornbeam-ignore';
const DIRECTIVE = /^(?:#|<!--)\s*hornbeam-ignore\s+([^\s,]+(?:\s*,\s*[^\s,]+)*)/;

/** Each matches comments, and whatever may hold text that only looks like one. */
const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(script|style|textarea)\b[^>]*(?<!\/)>[^]*?<\/\1|<\w(?:"[^"]*"|'[^']*'|[^<>"'])*>/gi;
const TURTLE = /#.*|("""|'''|"|')(?:\\[^]|[^\\])*?\1|<[^\s<>]*>|\\./g;
const TOML = /#.*|("""|")(?:\\[^]|[^\\])*?\1|('''|')[^]*?\2/g;
const TOKENS: Partial<Record<Syntax, RegExp>> = {
  xml: MARKUP,
  html: MARKUP,
  rdfxml: MARKUP,
  turtle: TURTLE,
  nquads: TURTLE,
  toml: TOML,
};

function* yamlTokens(text: string): Generator<[token: string, offset: number], void> {
  const { Lexer, CST } = packages.yaml();
  let [offset, isScalar] = [0, false];
  for (const token of new Lexer().lex(text)) {
    if (!isScalar) yield [token, offset];
    isScalar = token === CST.SCALAR;
    if (!isScalar && token !== CST.DOCUMENT && token !== CST.FLOW_END) offset += token.length;
  }
}

function tokensOf(text: string, syntax: Syntax | undefined): Iterable<[string, number]> {
  if (syntax === 'yaml') return yamlTokens(text);
  const pattern = syntax && TOKENS[syntax];
  return pattern ? Array.from(text.matchAll(pattern), (match) => [match[0], match.index]) : [];
}

/** Has `LINE RULE` for each rule that a comment names. */
function suppressionsIn({ lines, fault }: Source, syntax: Syntax | undefined): Set<string> {
  const found = new Set<string>();
  if (fault !== undefined || !lines.text.includes(MARK)) return found;
  const rest = /(?:\s|#.*|<!--[^]*?-->)*/y;
  for (const [token, offset] of tokensOf(lines.text, syntax)) {
    const rules = DIRECTIVE.exec(token.replace(/-->$/, ''))?.[1];
    if (rules === undefined) continue;
    const own = lines.positionAt(offset);
    rest.lastIndex = offset;
    rest.test(lines.text);
    // A comment that starts its line is about what comes next.
    const { line } =
      own.column === lines.startOf(own.line).column ? lines.positionAt(rest.lastIndex) : own;
    for (const rule of rules.replace(/:$/, '').split(/\s*,\s*/)) found.add(`${line} ${rule}`);
  }
  return found;
}

const known = new WeakMap<Source, Set<string>>();

/** Call this after each file; `from` is the number of findings before it. */
export function applySuppressions(run: Run, from: number): void {
  const { tally } = run;
  if (tally.findings.length === from) return;
  const sources = new Map(run.sources.map((source) => [source.file, source]));
  for (const finding of tally.findings.splice(from)) {
    const { file, line, rule } = finding;
    const source = sources.get(file);
    if (source !== undefined && !known.has(source)) {
      const syntax = run.inputsNamed(file)[0]?.syntax ?? syntaxByExtension(file);
      known.set(source, suppressionsIn(source, syntax));
    }
    if (source === undefined || !known.get(source)!.has(`${line} ${rule}`))
      tally.findings.push(finding);
    else tally.suppressed = (tally.suppressed ?? 0) + 1;
  }
}
