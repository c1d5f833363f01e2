/** A program's HTTP handlers, for a server that the host runs. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Site } from '../../interop/web/index.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { compound } from '../terms/types.ts';
import { mustBeKnown, mustBeLimit } from './options.ts';
import type { HttpHandler, HttpHandlerOptions } from './types.ts';

export function httpHandler(runtime: Runtime, options: HttpHandlerOptions): HttpHandler {
  mustBeKnown('option', options, ['maxBodySize', 'idleTimeout']);
  for (const [name, limit] of Object.entries(options)) mustBeLimit(name, limit);
  const goal = compound(':', 'http_dispatch', 'http_dispatch');
  const site = new Site(runtime, goal, options.maxBodySize, options.idleTimeout);
  return (request, response, next) => {
    const exchange = [request as IncomingMessage, response as ServerResponse] as const;
    if (next === undefined) site.respond(...exchange);
    else site.respondIfDeclared(...exchange, next);
  };
}
