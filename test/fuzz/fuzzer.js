// Feeds mutated input to a parser. Only a result, a failure or a proper Prolog error may come of it.
import { Prolog, PrologError, Validator } from '../../dist/index.js';
import { mutated, seededRandom } from './mutate.js';
import { PARSERS } from './parsers.js';

const CPU_LIMIT_MS = 20_000;

/** A JavaScript exception reaches Prolog as one of these, and no small input may use up memory. */
const PROGRAM = `
fault(system_error(_)).
fault(resource_error(Resource)) :- memberchk(Resource, [c_stack, memory, stack]).
fault(existence_error(procedure, _)).

survives(Index, Text) :-
    setup_call_cleanup(
        open_string(Text, In),
        catch(ignore(parse(Index, Text, In)), error(Formal, Context), checked(Formal, Context)),
        close(In)).

checked(Formal, Context) :-
    (   fault(Formal) -> throw(error(Formal, Context)) ; true ).
`;

/** Yields `{ goal, text, fault }` for each input, without end. `fault` is undefined if all is well. */
export function* fuzz(name, seed) {
  const { libraries, goals, samples } = PARSERS[name];
  if (goals === undefined) return yield* fuzzValidator(samples, seededRandom(seed));
  const prolog = new Prolog({ stdin: '', stdout() {}, stderr() {}, permissions: { read: false } });
  prolog.consultText(
    [
      ':- style_check(-singleton).',
      ...libraries.map((library) => `:- use_module(library(${library})).`),
      ...goals.map((goal, index) => `parse(${index}, Text, In) :- ${goal}.`),
      PROGRAM,
    ].join('\n'),
  );
  const survives = prolog.prepare('survives(Index, Text)');
  const below = seededRandom(seed);
  for (;;) {
    const index = below(goals.length);
    const text = mutated(samples, below);
    yield { goal: goals[index], text, fault: faultOf(survives, { Index: index, Text: text }) };
  }
}

/** A malformed file is a finding, so nothing at all may be thrown. */
function* fuzzValidator(samples, below) {
  const rule = 'check(read, xml(DOM)) :- must(DOM, ground(DOM), "not ground").';
  const validator = new Validator({ rules: [{ file: 'rules.pl', content: rule }] });
  for (;;) {
    const text = mutated(samples, below);
    let fault;
    try {
      const { findings } = validator.validate([{ file: 'a.xml', content: text }], {
        timeout: CPU_LIMIT_MS,
      });
      fault = findings.find(
        ({ rule, message }) => rule === 'read' || /system call/.test(message),
      )?.message;
    } catch (error) {
      fault = error.message;
    }
    yield { goal: 'validate', text, fault };
  }
}

/** A time-out counts only if the CPU was really used, since the machine may be busy. */
function faultOf(survives, inputs, timeout = CPU_LIMIT_MS) {
  const before = process.cpuUsage();
  try {
    survives.once(inputs, { timeout });
    return undefined;
  } catch (error) {
    if (!(error instanceof PrologError)) return error.stack;
    const wasStarved =
      error.term === 'time_limit_exceeded' && process.cpuUsage(before).user / 1000 < CPU_LIMIT_MS;
    return wasStarved ? faultOf(survives, inputs, timeout * 4) : error.message;
  }
}
