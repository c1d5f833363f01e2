/** Waiting for the network, and its failures as Prolog errors. */
import {
  compound,
  describeFailure,
  errorIn,
  failureCode,
  formalError,
  Thrown,
  Var,
  waitFor,
  type Machine,
  type Pending,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';

function formalFor(error: unknown): Term {
  const [code, message] = [failureCode(error), describeFailure(error)];
  if (/CERT|SSL|TLS|SIGNATURE|CRL/.test(code) || message.includes(':SSL routines:'))
    return compound('ssl_error', code, 'SSL routines', 'handshake', message);
  if (code === 'ENOTFOUND')
    return compound('socket_error', 'EAI_NONAME', 'Name or service not known');
  return compound(
    'socket_error',
    code.startsWith('EAI_') ? code : code.toLowerCase() || 'eproto',
    message,
  );
}

/** `url` is that of the request, if there is one. */
export function networkError(error: unknown, url?: string): Thrown {
  if (error instanceof Thrown) return error;
  if (url !== undefined && /^(Z_|ERR__ERROR_)/.test(failureCode(error)))
    return formalError(
      compound('io_error', 'read', url),
      `the compressed body is damaged: ${describeFailure(error)}`,
    );
  return errorIn(formalFor(error), compound('context', new Var(), url ?? new Var()));
}

export function* resultOf<Result>(
  m: Machine,
  pending: Pending<Result>,
  timeout = Infinity,
  url?: string,
): Task<Result> {
  if (!(yield* waitFor(m, pending, timeout)))
    throw formalError(compound('timeout_error', 'read', url ?? 'socket'));
  try {
    return pending.result();
  } catch (error) {
    throw networkError(error, url);
  }
}

/** Closes what is being opened, unless it answers. */
export function* answerOf<Answer>(
  m: Machine,
  opening: { readonly answer: Pending<Answer>; close(): unknown },
  timeout?: number,
  url?: string,
): Task<Answer> {
  try {
    return yield* resultOf(m, opening.answer, timeout, url);
  } catch (error) {
    opening.close();
    throw error;
  }
}
