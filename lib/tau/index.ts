/** Hornbeam's foreign libraries for programs that run on Tau Prolog. */
import { checkOptions } from '../api/options.ts';
import type { Permissions } from '../api/types.ts';
import { Thrown } from '../foreign.ts';
import { Bridge } from './bridge.ts';
import { resumeInCallback } from './callbacks.ts';
import { Crossing } from './crossing.ts';
import { TauHandle } from './handles.ts';
import type { Tau, TauPredicate, TauSession, TauThread, TauValue } from './types.ts';

const LIBRARIES = new Set([
  'crypto',
  'prolog_stream',
  'rdf',
  'semweb/rdf_db',
  'semweb/rdf_library',
  'semweb/rdf_ntriples',
  'semweb/rdfs',
  'semweb/turtle',
  'sgml',
  'sgml_write',
  'ssl',
  'xmldsig',
  'xpath',
]);
/** Tau runs only the directives that it has in a table. */
const DIRECTIVES = ['rdf_register_prefix/2', 'rdf_register_prefix/3'];

type BridgeOf = (session: TauSession) => Bridge;

const granted = new WeakMap<object, Permissions>();

function pathOf(pl: Tau, value: TauValue | undefined): string | undefined {
  if (!(value instanceof pl.type.Term)) return undefined;
  if (value.indicator === '//2') return value.args.map((part) => pathOf(pl, part)).join('/');
  return value.args.length === 0 ? value.id : undefined;
}

function ballOf(bridge: Bridge, exception: unknown): TauValue {
  if (!(exception instanceof Thrown)) throw exception;
  try {
    return new Crossing(bridge).toTau(exception.ball);
  } catch (unrepresentable) {
    return ballOf(bridge, unrepresentable);
  }
}

function extendThreads(pl: Tau, bridgeOf: BridgeOf): void {
  const { prototype } = pl.type.Thread;
  const { step, again } = prototype;
  // A stream's call-back can throw in the middle of any of Tau's own built-ins.
  prototype.step = function () {
    try {
      return step.call(this);
    } catch (exception) {
      if (!(exception instanceof Thrown)) throw exception;
      return this.throw_error(ballOf(bridgeOf(this.session), exception));
    }
  };
  prototype.again = function (resetsLimit) {
    if (!resumeInCallback(this)) again.call(this, resetsLimit);
  };
}

function provide(pl: Tau, bridgeOf: BridgeOf, thread: TauThread, path: string): void {
  const bridge = bridgeOf(thread.session);
  const { module, operators } = bridge.load(path);
  for (const operator of operators)
    pl.directive['op/3']!(thread, new Crossing(bridge).toTau(operator) as never);
  if (pl.modules[path] !== undefined) return;
  const call: TauPredicate = (caller, point, goal) =>
    bridgeOf(caller.session).step(caller, point, goal);
  const exports = [...module.exports].map(({ name, arity }) => `${name}/${arity}`);
  pl.modules[path] = new pl.type.Module(
    path,
    Object.fromEntries(exports.map((name) => [name, call])),
    exports,
  );
}

function extendDirectives(pl: Tau, bridgeOf: BridgeOf): void {
  const { Term } = pl.type;
  const useModule = pl.directive['use_module/1']!;
  pl.directive['use_module/1'] = (thread, directive, options) => {
    const [file] = directive.args;
    const isLibrary = file instanceof Term && file.indicator === 'library/1';
    const path = isLibrary ? pathOf(pl, file.args[0]) : undefined;
    if (path === undefined || !LIBRARIES.has(path)) return useModule(thread, directive, options);
    provide(pl, bridgeOf, thread, path);
    // Tau looks a library up by its principal functor alone, so the path becomes one atom.
    return useModule(
      thread,
      new Term('use_module', [new Term('library', [new Term(path)])]),
      options,
    );
  };
  for (const indicator of DIRECTIVES) {
    pl.directive[indicator] = (thread, directive) => {
      const bridge = bridgeOf(thread.session);
      try {
        bridge.once(new Crossing(bridge).fromTau(directive));
      } catch (exception) {
        thread.throw_warning(ballOf(bridge, exception));
      }
    };
  }
}

/**
 * Lets the sessions of `pl`, the export of `tau-prolog`, load Hornbeam's libraries. The permissions
 * hold for each session that first uses one after this call.
 */
export function install(pl: object, options: { permissions?: Permissions } = {}): void {
  const tau = pl as Tau;
  if (typeof tau?.type?.Thread !== 'function')
    throw new TypeError('install takes the export of the package tau-prolog');
  checkOptions(options, ['permissions']);
  const isInstalled = granted.has(tau);
  granted.set(tau, { read: true, ...options.permissions });
  if (isInstalled) return;
  const bridges = new WeakMap<TauSession, Bridge>();
  const bridgeOf: BridgeOf = (session) => {
    if (!bridges.has(session)) bridges.set(session, new Bridge(tau, session, granted.get(tau)!));
    return bridges.get(session)!;
  };
  tau.type.order.push(TauHandle);
  extendThreads(tau, bridgeOf);
  extendDirectives(tau, bridgeOf);
}
