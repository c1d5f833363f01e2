import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect, createServer as createTcpServer } from 'node:net';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { certificate, rsaKey } from '../security/_keys.js';

const key = rsaKey(2048);
const issuer = { name: 'Authority', key: rsaKey(2048) };
const authority = certificate(issuer.name, issuer.key, {
  extensions: [{ name: 'basicConstraints', cA: true }],
});
const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
const notAfter = new Date('2021-01-01');
let requests = 0;

async function respond(request, response) {
  requests++;
  const text = `${request.method} ${(await buffer(request)).toString()}`;
  if (request.url === '/silent') return;
  if (request.url === '/who') return response.end(request.socket.getPeerCertificate().subject?.CN);
  if (request.url === '/dropped')
    response.writeHead(200, { 'content-length': 99 }).write('part', () => response.destroy());
  else if (request.url === '/move') response.writeHead(302, { location: urls.own }).end();
  else response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(text));
}

const servers = [];
const urls = {};
for (const [name, cert] of Object.entries({
  issued: certificate('server', key, { issuer, extensions }),
  own: certificate('server', key, { extensions }),
  misnamed: certificate('server', key, { issuer }),
  expired: certificate('server', key, { issuer, extensions, notAfter }),
})) {
  const server = createServer(
    { key: key.pem, cert, requestCert: true, rejectUnauthorized: false },
    (...args) => void respond(...args),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  servers.push(server);
  urls[name] = `https://127.0.0.1:${server.address().port}`;
}
const proxy = createTcpServer((client) =>
  client.once('data', (head) => {
    const server = connect(Number(/^CONNECT 127.0.0.1:(\d+)/.exec(head)[1]), '127.0.0.1');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(client, server, client, () => {});
  }),
).unref();
await once(proxy.listen(0, '127.0.0.1'), 'listening');
// This declares a hook, and AVA takes no more declarations once the file has waited after one.
const { answers, cases, createProlog, temporaryFolder } = await import('../../support/prolog.js');
test.after.always(() => servers.forEach((server) => server.close().closeAllConnections()));

const folder = temporaryFolder({
  'ca.pem': authority,
  'me.pem': certificate('ada', key),
  'key.pem': key.pem,
});
const program = `
:- use_module(library(http/http_open)), use_module(library(http/http_client)).
:- working_directory(_, '${folder}').
:- dynamic told/1.
note(_, _, _, _, Verdict) :- assertz(told(Verdict)).
refuse(_, _, _, _, _) :- fail.
only(Problem, _, _, _, _, Verdict) :- memberchk(Verdict, [Problem, verified]).
verdicts(URL, Options, Verdicts) :-
    http_get(URL, _, [cert_verify_hook(note)|Options]),
    findall(Verdict, retract(told(Verdict)), Verdicts).
outcome(URL, Options, Outcome) :-
    catch(http_get(URL, Outcome, Options), error(Formal, _), functor(Formal, Outcome, _)).
`;
const CA = "cacerts([file('ca.pem')])";
const ACCEPT = 'cert_verify_hook(cert_accept_any)';
const gives = (about, url, options, outcome) => [
  about,
  `outcome('${url}', [${options}], X)`,
  [`X = ${outcome}`],
];
const tells = (name, options, verdicts) => [
  `tells the hook about the ${name} certificate under [${options}]`,
  `verdicts('${urls[name]}', [${options}], X)`,
  [`X = [${verdicts}]`],
];

cases(
  'HTTPS',
  [
    gives('refuses an unknown authority', urls.issued, '', 'ssl_error'),
    gives('trusts cacerts', urls.issued, `${CA}, post(atom(hi))`, "'POST hi'"),
    gives('trusts cacert_file', urls.issued, "cacert_file('ca.pem'), method(head)", "''"),
    gives(
      'shows a certificate',
      `${urls.issued}/who`,
      `${CA}, certificate_file('me.pem'), key_file('key.pem')`,
      'ada',
    ),
    gives(
      'tunnels through a proxy',
      urls.issued,
      `${CA}, proxy('127.0.0.1':${proxy.address().port})`,
      "'GET '",
    ),
    gives('trusts nothing else', urls.own, CA, 'ssl_error'),
    gives('trusts nothing with an empty list', urls.issued, 'cacerts([])', 'ssl_error'),
    gives('checks the name under cacerts', urls.misnamed, CA, 'ssl_error'),
    gives('checks again after a redirect', `${urls.issued}/move`, CA, 'ssl_error'),
    gives('needs the file', urls.issued, 'cacerts([file(none)])', 'existence_error'),
    gives('accepts anything if told to', urls.own, ACCEPT, "'GET '"),
    gives(
      'lets a hook excuse a date',
      urls.expired,
      `${CA}, cert_verify_hook(only(expired))`,
      "'GET '",
    ),
    gives(
      'hides no fault behind a date',
      urls.expired,
      'cert_verify_hook(only(expired))',
      'ssl_error',
    ),
    gives('obeys timeout', `${urls.own}/silent`, `${ACCEPT}, timeout(0.2)`, 'timeout_error'),
    gives('obeys max_size', urls.own, `${ACCEPT}, max_size(2)`, 'resource_error'),
    gives('reports a dropped connection', `${urls.own}/dropped`, ACCEPT, 'socket_error'),
    tells('issued', CA, 'verified,verified'),
    tells('issued', '', 'unknown_issuer,verified'),
    tells('own', '', 'self_signed_cert,verified'),
    tells('misnamed', '', 'unknown_issuer,hostname_mismatch,verified'),
  ],
  { program },
);

test.serial('a server that the hook refuses gets no request', async (t) => {
  const before = requests;
  const query = `outcome('${urls.issued}', [${CA}, cert_verify_hook(refuse)], X)`;
  t.deepEqual(await answers(query, { program }), ['X = ssl_error']);
  t.is(requests, before);
});

test.serial('cacerts needs permission to read', async (t) => {
  const prolog = createProlog({ permissions: { network: true, read: false } });
  const query = `use_module(library(http/http_open)), http_open(URL, _, [cacerts([file(File)])])`;
  const inputs = { URL: urls.issued, File: `${folder}/ca.pem` };
  await t.throwsAsync(prolog.onceAsync(query, inputs), { message: /permission/ });
});
