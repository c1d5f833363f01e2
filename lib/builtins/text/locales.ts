/** Locales: how `~:d` and `~:f` punctuate numbers. */
import { det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import { expected, mustBeAtom, mustBeNonNegative } from '../../terms/checks.ts';
import { existenceError, permissionError } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { mustBeText } from '../../terms/text.ts';
import { arg, Blob, compound, hasFunctor, Var, type Term } from '../../terms/types.ts';

interface Punctuation {
  readonly point: string;
  readonly separator: string;
  /** The sizes of the groups of digits, from the right. */
  readonly groups: readonly number[];
  /** Whether the last size goes on for all further groups. */
  readonly repeats: boolean;
}

const PLAIN: Punctuation = { point: '.', separator: '', groups: [3], repeats: true };
const PLAIN_NAME = /^(C|POSIX|)(\..*)?$/;

class Locale extends Blob {
  readonly punctuation: Punctuation;
  readonly alias: string | undefined;

  constructor(punctuation: Punctuation, alias?: string) {
    super();
    this.punctuation = punctuation;
    this.alias = alias;
  }

  get type(): string {
    return 'locale';
  }
}

const state = instanceState(() => {
  const current = new Locale(PLAIN, 'default');
  return { current, all: new Set([current]) };
});

function find(m: Machine, name: Term): Locale | undefined {
  if (name === 'current' || name === 'current_locale') return state(m).current;
  return name instanceof Locale ? name : [...state(m).all].find(({ alias }) => alias === name);
}

function mustBeLocale(m: Machine, name: Term): Locale {
  const locale = find(m, name);
  if (locale !== undefined) return locale;
  throw typeof name === 'string' ? existenceError('locale', name) : expected('locale', name);
}

/** The punctuation of a name such as `de_DE.UTF-8`, as the platform knows it. */
function named(name: Term): Punctuation {
  const text = mustBeText(name);
  if (PLAIN_NAME.test(text)) return PLAIN;
  const tag = /^[a-z]{2,3}([-_][A-Z]{2})?(?=[.@]|$)/.exec(text)?.[0].replace('_', '-');
  if (tag === undefined || Intl.NumberFormat.supportedLocalesOf(tag).length === 0)
    throw existenceError('locale', name);
  const parts = new Intl.NumberFormat(tag).formatToParts(123456789.5);
  const of = (kind: string): string[] =>
    parts.flatMap(({ type, value }) => (type === kind ? [value] : []));
  const sizes = of('integer')
    .slice(-2)
    .map(({ length }) => length);
  const groups = [...new Set(sizes.toReversed())];
  return { point: of('decimal')[0]!, separator: of('group')[0] ?? '', groups, repeats: true };
}

function grouping(given: Term): Pick<Punctuation, 'groups' | 'repeats'> {
  const items = mustBeList(given);
  return {
    groups: items.map((item) =>
      mustBeNonNegative(hasFunctor(item, 'repeat', 1) ? arg(item, 0) : item),
    ),
    repeats: hasFunctor(items.at(-1), 'repeat', 1),
  };
}

function create(m: Machine, result: Term, model: Term, given: Term): boolean {
  const options = new Options(given, 'locale_option');
  const base = find(m, model)?.punctuation ?? named(model);
  const alias = options.atom('alias');
  if (alias !== undefined && find(m, alias) !== undefined)
    throw permissionError('create', 'locale', alias);
  const punctuation = {
    ...base,
    point: options.text('decimal_point') ?? base.point,
    separator: options.text('thousands_sep') ?? base.separator,
    ...options.read('grouping', grouping),
  };
  const locale = new Locale(punctuation, alias);
  state(m).all.add(locale);
  return m.unify(result, alias ?? locale);
}

function properties({ alias, punctuation: { point, separator, groups, repeats } }: Locale): Term[] {
  const sizes = groups.map((size, i) =>
    repeats && i === groups.length - 1 ? compound('repeat', size) : size,
  );
  return [
    ...(alias === undefined ? [] : [compound('alias', alias)]),
    compound('decimal_point', point),
    ...(separator === ''
      ? []
      : [compound('thousands_sep', separator), compound('grouping', list(sizes))]),
  ];
}

/** A numeral in the punctuation of the current locale. */
export function localised(m: Machine, numeral: string): string {
  const { point, separator, groups, repeats } = state(m).current.punctuation;
  return numeral.replace(/(\d+)(\.?)/, (_, digits: string, dot: string) => {
    const found: string[] = [];
    let end = digits.length;
    for (
      let size;
      (size = groups[found.length] ?? (repeats ? groups.at(-1) : 0)) && size < end;
      end -= size
    )
      found.push(digits.slice(end - size, end));
    return [digits.slice(0, end), ...found.toReversed()].join(separator) + (dot && point);
  });
}

export const locales = [
  det('locale_create', 3, create),
  det('locale_destroy', 1, (m, locale) => state(m).all.delete(mustBeLocale(m, locale))),
  nondet('locale_property', 2, (m, given, property) => {
    const chosen = given instanceof Var ? [...state(m).all] : [mustBeLocale(m, given)];
    return eachOf(
      chosen.flatMap((locale) => properties(locale).map((each) => [locale, each] as const)),
      ([locale, each]) =>
        (!(given instanceof Var) || m.unify(given, locale.alias ?? locale)) &&
        m.unify(property, each),
    );
  }),
  det('set_locale', 1, (m, locale) => {
    state(m).current = mustBeLocale(m, locale);
    return true;
  }),
  det('current_locale', 1, (m, locale) =>
    m.unify(locale, state(m).current.alias ?? state(m).current),
  ),
  det('setlocale', 3, (m, category, old, name) => {
    mustBeAtom(category);
    if (!(name instanceof Var) && !PLAIN_NAME.test(mustBeText(name)))
      throw existenceError('locale', name);
    return m.unify(old, 'C');
  }),
];
