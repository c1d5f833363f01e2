// What the tests of the server share. Every server is on the loopback address.
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { createProlog } from '../../support/prolog.js';

const instances = [];
test.after.always(() => instances.forEach((prolog) => prolog.close()));

/** Serves a program. Its `get` gives the status and the text, and `raw` all that the server sends. */
export function serve(program, { options = '', ...settings } = {}) {
  const prolog = createProlog({
    program: `:- use_module(library(http/thread_httpd)), use_module(library(http/http_dispatch)).
    plain(Format, Arguments) :- format('Content-type: text/plain~n~n'), format(Format, Arguments).
    ${program}`,
    ...settings,
  });
  instances.push(prolog);
  const all = ['port(localhost:Port)', 'silent(true)', 'keep_alive_timeout(600)', options]
    .filter(Boolean)
    .join(', ');
  const { Port: port } = prolog.once(`http_server(http_dispatch, [${all}])`);
  const send = (path, request) =>
    fetch(`http://127.0.0.1:${port}${path}`, { redirect: 'manual', ...request });
  const open = (bytes) => {
    const socket = connect(port, '127.0.0.1');
    socket.write(bytes);
    return socket;
  };
  return {
    prolog,
    port,
    send,
    open,
    raw: (bytes) => text(open(bytes)),
    get: async (path, request) => {
      const response = await send(path, request);
      return `${response.status} ${await response.text()}`;
    },
  };
}

export const requestFor = (path, fields = '') =>
  `GET ${path} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n${fields}\r\n`;
export const post = (body, type) => ({
  method: 'POST',
  body,
  headers: type ? { 'content-type': type } : {},
});

/** Resolves once the goal holds. */
export const until = (prolog, goal) =>
  prolog.onceAsync(`repeat, ( ${goal} -> ! ; sleep(0.005), fail )`);

/** Declares a test for each `[about, path, expected, request]`. What is expected is a text or a pattern. */
export function replies(site, title, rows) {
  for (const [about, path, expected, request] of rows)
    test(`${title} ${about}`, async (t) => {
      const reply = await site.get(path, request);
      if (typeof expected === 'string') t.is(reply, expected);
      else t.regex(reply, expected);
    });
}
