import { once } from 'node:events';
import { get } from 'node:https';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { WebSocket } from 'ws';
import { answers, cases, createProlog, runCommand, temporaryFolder } from '../../support/prolog.js';
import { certificate, rsaKey } from '../security/_keys.js';
import { requestFor, serve, until } from './_server.js';

const key = rsaKey(2048);
const cert = certificate('server', key, {
  extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
});
const folder = temporaryFolder({ 'cert.pem': cert, 'key.pem': key.pem });
const IDENTITY = `certificate_file('${folder}/cert.pem'), key_file('${folder}/key.pem')`;
const TRUST = `cacerts([file('${folder}/cert.pem')])`;

const program = `
:- use_module(library(socket)), use_module(library(ssl)), use_module(library(streampool)), use_module(library(http/http_header)).
listening(Socket, Port, Goal) :-
    setup_call_cleanup(tcp_socket(Socket), ( tcp_bind(Socket, localhost:Port), tcp_listen(Socket, 5), once(Goal) ), tcp_close_socket(Socket)).
using(Pair, Goal) :- call_cleanup(once(call(Goal, Pair)), close(Pair, [force(true)])).
talk(Server, Client) :-
    listening(Socket, Port,
              (   thread_create(( tcp_accept(Socket, S, _), tcp_open_socket(S, Theirs), using(Theirs, Server) ), Id),
                  tcp_connect('127.0.0.1':Port, Mine, []),
                  call_cleanup(using(Mine, Client), true),
                  thread_join(Id, _)
              )).
say(Line, Pair) :- format(Pair, '~w~n', [Line]), flush_output(Pair).
hear(Line, Pair) :- read_line_to_string(Pair, Line).
shout(Pair) :- hear(Line, Pair), ( Line == end_of_file -> true ; string_upper(Line, Loud), say(Loud, Pair), shout(Pair) ).
ask(Question, Answer, Pair) :- say(Question, Pair), hear(Answer, Pair).
ask_often(Count, Pair) :- forall(between(1, Count, N), ( ask(a(N), Answer, Pair), format(string(Answer), 'A(~d)', [N]) )).
count(Pair) :- read_string(Pair, Length, _), say(Length, Pair).
pour(Length, Pair) :- stream_pair(Pair, In, Out), forall(between(1, 100, _), format(Out, '~*c', [100000, 200])), close(Out), hear(Length, In).
impatient(Line, Pair) :-
    stream_pair(Pair, In, _), say(a, Pair), hear(_, Pair), set_stream(In, timeout(0.02)),
    catch(hear(_, Pair), error(timeout_error(read, _), _), true),
    set_stream(In, timeout(infinite)), ask(b, Line, Pair).
halves(Pair) :- hear(_, Pair), format(Pair, 'ready~nfirst ', []), flush_output(Pair), hear(_, Pair), say(second, Pair).
secured(Role, Options, Goal, Plain) :-
    stream_pair(Plain, In0, Out0), ssl_context(Role, Context, Options), ssl_negotiate(Context, In0, Out0, In, Out),
    stream_pair(Pair, In, Out), using(Pair, Goal).
answer_once(Listener) :-
    delete_stream_from_pool(Listener), tcp_accept(Listener, Client, _), tcp_open_socket(Client, Pair),
    http_read_request(Pair, [_|Fields]), using(Pair, say(Fields)).
tell_name(Pair) :- ssl_peer_certificate(Pair, C), certificate_field(C, subject(Subject)), say(Subject, Pair).
tls(Server, Serve, Client, Goal, Outcome) :-
    catch(talk(secured(server, [${IDENTITY}|Server], Serve), secured(client, Client, Goal)), error(E, _), functor(E, Outcome, _)).
`;
const HOST = "host('127.0.0.1')";

cases(
  'a socket',
  [
    ['carries a long conversation', 'talk(shout, ask_often(1500))', ['true']],
    ['can be closed for writing alone', 'talk(count, pour(X))', ['X = "10000000"']],
    ['loses nothing in a time-out', 'talk(halves, impatient(X))', ['X = "first second"']],
    [
      'is ready when a client waits',
      'listening(_S, _P, (tcp_open_socket(_S, _L), wait_for_input([_L], X, 0), tcp_connect(localhost:_P, _C, []), wait_for_input([_L], [_], 60), tcp_accept(_L, _, Y), close(_C)))',
      ['X = [], Y = ip(127,0,0,1)'],
    ],
    [
      'keeps a client for after an interrupted wait',
      'listening(_S, _P, (catch(call_with_time_limit(0.02, tcp_accept(_S, _, _)), _, true), tcp_connect(localhost:_P, _C, []), tcp_accept(_S, _, X), close(_C)))',
      ['X = ip(127,0,0,1)'],
    ],
    [
      'is refused at a closed port',
      "listening(_, _P, true), tcp_connect('127.0.0.1':_P, _, [])",
      ["raises socket_error(econnrefused,'Connection refused')"],
    ],
    [
      'can be served from a pool',
      'listening(_S, _P, (tcp_open_socket(_S, _L, _), add_stream_to_pool(_L, answer_once(_L)), tcp_connect(localhost:_P, _C, []), say("GET /a%20b?x=1 HTTP/1.1\\nHost: h:80\\n", _C), stream_pool_main_loop, using(_C, hear(X))))',
      [
        'X = "[method(get),request_uri(/a%20b?x=1),path(/a b),search([x=1]),http_version(1-1),host(h),port(80)]"',
      ],
    ],
    ['has a port', 'tcp_connect(localhost:70000, _, [])', ['raises domain_error(port,70000)']],
    [
      'refuses an option that it cannot honour',
      'tcp_socket(_S), tcp_setopt(_S, bindtodevice(lo))',
      ['raises domain_error(socket_option,bindtodevice(lo))'],
    ],
    ['looks up a name', 'tcp_host_to_address(localhost, X)', ['X = ip(127,0,0,1)']],
    ['can be encrypted', `tls([], shout, [${HOST}, ${TRUST}], ask(a, X), _)`, ['X = "A"']],
    ['trusts no unknown server', `tls([], shout, [${HOST}], ask(a, _), X)`, ['X = ssl_error']],
    [
      "checks the server's name",
      `tls([], shout, [host(other), ${TRUST}], ask(a, _), X)`,
      ['X = ssl_error'],
    ],
    ['needs a name to check', `tls([], shout, [${TRUST}], ask(a, _), X)`, ['X = existence_error']],
    [
      'asks a hook',
      'tls([], shout, [cert_verify_hook(cert_accept_any)], ask(a, X), _)',
      ['X = "A"'],
    ],
    [
      "shows the client's certificate",
      `tls([peer_cert(true), ${TRUST}], tell_name, [${HOST}, ${TRUST}, ${IDENTITY}], hear(X), _)`,
      ['X = "[CN=server]"'],
    ],
    [
      'needs a key that fits',
      `catch(ssl_context(server, _, [certificate_file('${folder}/cert.pem')]), error(_E, _), functor(_E, X, _))`,
      ['X = ssl_error'],
    ],
  ],
  { program },
);

test('threads talk over sockets in a synchronous query', (t) => {
  t.truthy(createProlog({ program }).once('talk(shout, ask_often(5))'));
});

test('a Unix socket needs the right to write its file', async (t) => {
  const goal = `unix_domain_socket(_S), tcp_bind(_S, '${folder}/s'), tcp_connect('${folder}/s', _C, []), tcp_accept(_S, _, X), close(_C), tcp_close_socket(_S)`;
  t.regex(
    (await answers(goal, { program, permissions: { listen: true, network: true } }))[0],
    /^raises permission_error\(listen/,
  );
  t.deepEqual(await answers(goal, { program }), ['X = af_unix']);
});

test('sockets need their permissions', async (t) => {
  for (const [goal, error] of [
    ['listening(_, _, true)', 'listen,socket,localhost:0'],
    ["tcp_connect('127.0.0.1':2, _, [])", "connect,socket,'127.0.0.1':2"],
    ['tcp_host_to_address(localhost, _)', 'look_up,host,localhost'],
  ])
    t.deepEqual(await answers(goal, { program, permissions: { network: ['127.0.0.1:1'] } }), [
      `raises permission_error(${error})`,
    ]);
});

test('what a program writes just before it halts arrives', async (t) => {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const received = once(server, 'connection').then(([socket]) => text(socket));
  await runCommand([
    '-g',
    `use_module(library(socket)), tcp_connect('127.0.0.1':${server.address().port}, P, []), write(P, bye), halt`,
  ]);
  t.is(await received, 'bye');
  server.close();
});

const SOCKETS = `
:- use_module(library(http/websocket)), use_module(library(http/hub)), use_module(library(http/http_client)).
:- dynamic heard/1.
:- http_handler(/, [R]>>(memberchk(protocol(P), R), plain('~w', [P])), []).
:- http_handler(root(echo), http_upgrade_to_websocket(echo, [subprotocols([chat])]), []).
echo(Socket) :-
    ws_receive(Socket, Message),
    ( Message.opcode == close -> assertz(heard(Message.data)) ; Message.data == "raise" -> throw(oops) ; ws_send(Socket, Message), echo(Socket) ).
:- hub_create(room, _, []).
:- http_handler(root(room), http_upgrade_to_websocket([S]>>hub_add(room, S, _), [guarded(false)]), []).
event(Key, Value) :- current_hub(room, Hub), thread_get_message(Hub.queues.event, Event), get_dict(Key, Event, Value).
:- http_handler(root(raw), [_]>>http_switch_protocol(reverse_line, [headers([upgrade(odd)])]), []).
reverse_line(In, Out) :- read_line_to_codes(In, Line), reverse(Line, Back), format(Out, '~s', [Back]), close(In), close(Out).
`;
const site = serve(SOCKETS, { options: 'max_body_size(3000000)' });

async function dial(path, ...protocols) {
  const socket = new WebSocket(`ws://127.0.0.1:${site.port}${path}`, protocols);
  await once(socket, 'open');
  return socket;
}

test('a WebSocket echoes text and bytes, and hears the goodbye', async (t) => {
  const socket = await dial('/echo', 'other', 'chat');
  t.is(socket.protocol, 'chat');
  for (const data of ['é🌳', '', Buffer.alloc(2_000_000, 200)]) {
    socket.send(data);
    const [reply, isBinary] = await once(socket, 'message');
    t.deepEqual([reply.equals(Buffer.from(data)), isBinary], [true, typeof data !== 'string']);
  }
  socket.close(1000, 'done');
  t.truthy(await until(site.prolog, 'heard("done")'));
});

test('a WebSocket is closed after an error, and after a message that is too large', async (t) => {
  for (const [data, code] of [
    ['raise', 1011],
    ['a'.repeat(3_000_001), 1009],
  ]) {
    const socket = (await dial('/echo')).on('error', () => {});
    socket.send(data);
    t.is((await once(socket, 'close'))[0], code);
  }
  t.regex(await site.get('/echo'), /^400 .*only WebSocket/s);
});

test('a hub tells who joins, speaks and leaves', async (t) => {
  const socket = await dial('/room');
  const { Id } = await site.prolog.onceAsync('event(joined, Id)');
  socket.send('hello');
  t.truthy(await site.prolog.onceAsync('event(data, "hello"), hub_broadcast(room, json(_{a: 1}))'));
  t.is(String((await once(socket, 'message'))[0]), '{"a":1}');
  socket.terminate();
  t.deepEqual(await site.prolog.onceAsync('event(left, Id)'), { Id });
});

test('a handler can switch to a protocol of its own', async (t) => {
  const socket = site.open(requestFor('/raw', 'Connection: upgrade\r\nUpgrade: odd\r\n'));
  t.regex(String(await once(socket, 'data')), /^HTTP\/1.1 101 .*Upgrade: odd/s);
  socket.write('oak\n');
  t.is(await text(socket), 'kao');
});

test('a server speaks HTTPS, to Node and to Prolog', async (t) => {
  const { prolog, port } = serve(SOCKETS, { options: `ssl([${IDENTITY}])` });
  await prolog.onceAsync('true');
  const [response] = await once(get(`https://127.0.0.1:${port}/`, { ca: cert }), 'response');
  t.is(await text(response), 'https');
  const goal = `http_open_websocket('wss://127.0.0.1:${port}/echo', _S, [${TRUST}]), ws_send(_S, prolog(f('A'))), ws_receive(_S, _M, [format(prolog)]), get_dict(data, _M, X), ws_close(_S, 1000, bye)`;
  t.deepEqual(await answers(goal, { prolog }), ["X = f('A')"]);
  t.regex(
    (await answers(`http_open_websocket('wss://127.0.0.1:${port}/echo', _, [])`, { prolog }))[0],
    /^raises ssl_error/,
  );
});
