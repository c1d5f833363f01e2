/** A sheet stores a date as a count of days, which only its format tells from a number. */

/** Gives ISO 8601, or undefined for a number that is no date. */
export type DateWriter = (days: number) => string | undefined;

const SECONDS_A_DAY = 86_400;
const LAST_DAY = 2_958_465;

/** The built-in formats, by ECMA-376 part 1, 18.8.30, as far as their letters matter here. */
function builtInCode(id: number): string {
  if (id === 22) return 'd h';
  if (id === 46) return '[h]';
  if ((id >= 18 && id <= 21) || id === 32 || id === 33 || id === 45 || id === 47) return 'h';
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'd' : '';
}

export function dateWriter(
  id: number,
  code: string | undefined,
  startsIn1904: boolean,
): DateWriter | undefined {
  const letters = (code ?? builtInCode(id)).replace(
    /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi,
    '',
  );
  const showsTime = /[hs]/i.test(letters);
  const showsDate = /[dy]/i.test(letters) || (!showsTime && /m/i.test(letters));
  if (!showsDate && !showsTime) return undefined;
  return (days) => {
    if (days < 0 || days > LAST_DAY) return undefined;
    const seconds = Math.round(days * SECONDS_A_DAY);
    if (!showsDate && (days < 1 || letters.includes('['))) {
      const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
      return parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
    }
    // The count from 1900 has a 29 February in that year, as Lotus 1-2-3 had.
    const start = startsIn1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
    const stamp = new Date(start + seconds * 1000).toISOString();
    return stamp.slice(0, showsTime || seconds % SECONDS_A_DAY !== 0 ? 19 : 10);
  };
}
