/** Rules that are switched off, or given another severity, by name. */
import type { Finding } from './types.ts';

export const LEVELS = ['off', 'info', 'warning', 'error'] as const;
export type Level = (typeof LEVELS)[number];
export type Levels = Readonly<Record<string, Level>>;

export function mustBeLevels(levels: Readonly<Record<string, string>>): Levels {
  for (const [rule, level] of Object.entries(levels))
    if (!LEVELS.includes(level as Level))
      throw new TypeError(
        `The severity of ${rule} must be one of ${LEVELS.join(', ')}, not "${level}"`,
      );
  return levels as Levels;
}

export function regraded(findings: Finding[], levels: Levels): Finding[] {
  return findings.flatMap((finding) => {
    if (!Object.hasOwn(levels, finding.rule)) return finding;
    const severity = levels[finding.rule]!;
    return severity === 'off' ? [] : { ...finding, severity };
  });
}
