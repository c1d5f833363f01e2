/**
 * The replies that are ready. They go out together once the event loop has read all the requests at
 * hand, since a write that has to wake its reader costs as much as a small handler.
 */
import type { ServerResponse } from 'node:http';
import { instanceState } from '../../../lib/foreign.ts';

class Outbox {
  private replies: [ServerResponse, string | Uint8Array][] = [];

  /** Text must be ASCII: Node sends it in one write with the header, and in the same encoding. */
  add(response: ServerResponse, body: string | Uint8Array): void {
    if (this.replies.push([response, body]) === 1) setImmediate(() => this.flush());
  }

  flush(): void {
    const { replies } = this;
    this.replies = [];
    for (const [response, body] of replies) response.end(body, 'latin1');
  }
}

export const outboxOf = instanceState(() => new Outbox());
