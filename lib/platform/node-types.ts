/** The types of Node's that the platform's interface names. */

/** @ts-ignore The package's declarations lead here, and a user may not have Node's. */
export type { IncomingMessage, Server, ServerResponse } from 'node:http';
/** @ts-ignore The same. */
export type { SecureContextOptions } from 'node:tls';
