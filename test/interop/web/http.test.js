import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import test from 'ava';

const rows = Array.from({ length: 5000 }, (_, i) => `${i},${(i * 7919) % 10007}\n`).join('');
const held = [];

/** Sends a text in small pieces, which split its characters too. */
async function drip(response, text) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += 3) {
    response.write(bytes.subarray(at, at + 3));
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
  response.end();
}

async function respond(request, response) {
  const { pathname, searchParams: query } = new URL(request.url, 'http://server');
  const body = await buffer(request);
  const send = (type, content, headers) =>
    response.writeHead(200, { 'content-type': type, ...headers }).end(content);
  if (pathname === '/silent') return;
  if (request.url.startsWith('http:'))
    return send('text/plain', `proxied ${request.url} ${request.headers['proxy-authorization']}`);
  if (pathname === '/drip') return drip(response, query.get('text'));
  if (pathname === '/endless') return held.push(response.writeHead(200)) && response.write('one\n');
  if (pathname === '/go-on') return held.pop().write('two\n') && response.end();
  if (pathname === '/raw')
    return response
      .writeHead(302, { location: Buffer.from('/é?q=%C3%BC').toString('latin1') })
      .end();
  if (pathname === '/coded')
    return send(`text/plain; charset=${query.get('as')}`, Buffer.from(query.get('hex'), 'hex'));
  if (pathname === '/cut') {
    const whole = { gzip: gzipSync, br: brotliCompressSync }[query.get('as')](rows);
    return send('text/plain', whole.subarray(0, -4), { 'content-encoding': query.get('as') });
  }
  if (pathname === '/login')
    return response
      .writeHead(302, { location: '/header?name=cookie', 'set-cookie': query.getAll('c') })
      .end();
  if (pathname === '/count') return send('text/plain', String(body.length));
  if (pathname === '/status') response.writeHead(Number(query.get('code'))).end('why');
  else if (pathname === '/loop') response.writeHead(302, { location: '/loop' }).end();
  else if (pathname === '/move')
    response.writeHead(Number(query.get('code') ?? 302), { location: query.get('to') }).end();
  else if (pathname === '/text')
    send('text/plain; charset=utf-8', 'é', { 'set-cookie': 'a=b; Path=/', 'content-length': 2 });
  else if (pathname === '/cyrillic') send('text/html; charset=windows-1251', Buffer.from([0xff]));
  else if (pathname === '/gzip')
    send('text/plain', gzipSync('a'.repeat(5000)), { 'content-encoding': 'gzip' });
  else if (pathname === '/mirror') send(request.headers['content-type'], body);
  else if (pathname === '/header') send('text/plain', request.headers[query.get('name')] ?? 'none');
  else send('text/plain; charset=utf-8', `${request.method} ${request.url} ${body.toString()}`);
}

async function listen() {
  const server = createServer((request, response) => void respond(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, port: server.address().port, base: `http://127.0.0.1:${server.address().port}` };
}

const [own, other] = await Promise.all([listen(), listen()]);
const { base, port } = own;
// This declares a hook, and AVA takes no more declarations once the file has waited after one.
const { answers, cases, createProlog, runCommand, temporaryFolder } =
  await import('../../support/prolog.js');
test.after.always(() => [own, other].forEach(({ server }) => server.close().closeAllConnections()));

const folder = temporaryFolder({ 'note.txt': 'é', 'large.bin': Buffer.alloc(3_000_000) });
const program = `
:- use_module(library(http/http_open)).
:- use_module(library(http/http_client)).
:- use_module(library(http/http_header)).
:- use_module(library(http/http_json)).
:- use_module(library(http/http_ssl_plugin)).
url(Path, URL) :- atom_concat('${base}', Path, URL).
get(Path, Data, Options) :- url(Path, URL), http_get(URL, Data, Options).
dripped(Text, In, Goal) :-
    uri_encoded(query_value, Text, Query),
    atom_concat('/drip?text=', Query, Path),
    url(Path, URL),
    setup_call_cleanup(http_open(URL, In, []), ( set_stream(In, encoding(utf8)), once(Goal) ), close(In)).
count(In, N0, N) :- get_char(In, Char), ( Char = end_of_file -> N = N0 ; N1 is N0+1, count(In, N1, N) ).
`;
const gives = (about, path, options, value) => [
  about,
  `get('${path}', X, [${options}])`,
  [`X = ${value}`],
];
const raises = (about, path, options, formal) => [
  about,
  `get('${path}', _, [${options}])`,
  [`raises ${formal}`],
];
const drips = (text, goal, value) => [
  `waits for the rest in ${goal}`,
  `dripped(${JSON.stringify(text)}, _S, (${goal}))`,
  [`X = ${value}`],
];
const AUTHORIZATION = '/header?name=authorization';

cases(
  'the HTTP client',
  [
    [
      'opens a binary stream',
      "url('/text', _U), http_open(_U, _S, [size(N), header(set_cookie, C), header(none, H)]), read_stream_to_codes(_S, X), close(_S)",
      ["N = 2, C = set_cookie(a,b,[path=(/)]), H = '', X = [195,169]"],
    ],
    [
      'builds a URL from parts',
      `http_get([host('127.0.0.1'), port(${port}), path('/a b'), search([q='é&'])], X, [])`,
      ["X = 'GET /a%20b?q=%C3%A9%26 '"],
    ],
    [
      'serves open_any/5',
      "url('/text', _U), open_any(_U, read, _S, _C, []), get_char(_S, X), close_any(_C)",
      ['X = é'],
    ],
    gives('decodes UTF-8', '/text', 'to(string)', '"é"'),
    gives('decodes other charsets', '/cyrillic', '', 'я'),
    ...[
      ['windows-1252', '93804194', "'“€A”'"],
      ['latin1', '80e9', "'€é'"],
      ['ISO-8859-16', 'aa', "'Ș'"],
      ['x-user-defined', '41', "'A'"],
      ['Shift_JIS', '93fa967b', '日本'],
      ['gb18030', '81308130', "'\\x80\\'"],
      ['ks_c_5601-1987', '8141', '갂'],
      ['utf-16', 'e900', 'é'],
      ['unheard-of', '61', 'a'],
    ].map(([label, hex, text]) =>
      gives(`decodes ${label}`, `/coded?as=${label}&hex=${hex}`, '', text),
    ),
    raises('does not guess at a charset', '/coded?as=odd&hex=e9', '', 'domain_error(charset,odd)'),
    ...['gzip', 'br'].map((coding) =>
      raises(
        `notices that ${coding} was cut`,
        `/cut?as=${coding}`,
        '',
        `io_error(read,'${base}/cut?as=${coding}')`,
      ),
    ),
    gives('encodes a redirect once', '/raw', '', "'GET /%C3%A9?q=%C3%BC '"),
    [
      'reads a reply before it has ended',
      "url('/endless', _U), http_open(_U, _S, []), read_line_to_string(_S, X), get('/go-on', _, []), read_line_to_string(_S, Y), close(_S)",
      ['X = "one", Y = "two"'],
    ],
    drips('a(é, "🌳"). b.', 'read(_S, _A), read(_S, _B), X = _A-_B', 'a(é,"🌳")-b'),
    drips('é🌳é🌳é🌳é🌳', 'read_string(_S, 7, X)', '"é🌳é🌳é🌳é"'),
    drips('é'.repeat(900), 'count(_S, 0, X)', '900'),
    drips(
      'ab\ncd\nef',
      'read_line_to_codes(_S, _), read_line_to_codes(_S, _), line_count(_S, X)',
      '3',
    ),
    drips('[1, "éé", 22222]', 'json:json_read_dict(_S, X)', '[1,"éé",22222]'),
    drips('["éé🌳é"]', 'set_stream(_S, type(binary)), json:json_read_dict(_S, X)', '["éé🌳é"]'),
    drips('a,b\n111,222\n', 'csv_read_stream(_S, X, [])', '[row(a,b),row(111,222)]'),
    drips('<a>long text</a>', 'load_xml(_S, X, [])', "[element(a,[],['long text'])]"),
    drips(
      'long text',
      'with_output_to(atom(X), copy_stream_data(_S, current_output))',
      "'long text'",
    ),
    drips('long text', 'phrase_from_stream((`long `, [X], `ext`), _S)', '116'),
    gives('sends a large file', '/count', `post(file('${folder}/large.bin'))`, "'3000000'"),
    gives(
      'sends a file again',
      '/move?to=/a&code=307',
      `post(file('${folder}/note.txt'))`,
      "'POST /a é'",
    ),
    gives(
      'goes through a proxy',
      '/a',
      `proxy('127.0.0.1':${other.port}), proxy_authorization(bearer(t))`,
      `'proxied ${base}/a Bearer t'`,
    ),
    [
      'leaves a body compressed',
      "url('/gzip', _U), http_open(_U, _S, [raw_encoding(gzip)]), get_byte(_S, X), close(_S)",
      ['X = 31'],
    ],
    ['decompresses', "get('/gzip', _A, []), atom_length(_A, X)", ['X = 5000']],
    raises(
      'limits the decompressed size',
      '/gzip',
      'max_size(4999)',
      'resource_error(http_reply_size)',
    ),
    raises(
      'raises on 404',
      '/status?code=404',
      '',
      `existence_error(url,'${base}/status?code=404')`,
    ),
    raises(
      'raises on 403',
      '/status?code=403',
      '',
      `permission_error(url,'${base}/status?code=403')`,
    ),
    [
      'hands over any status on request',
      "get('/status?code=500', X, [status_code(C)])",
      ['X = why, C = 500'],
    ],
    raises('times out', '/silent', 'timeout(0.05)', `timeout_error(read,'${base}/silent')`),
    [
      'is stopped by a time limit',
      "catch(call_with_time_limit(0.05, get('/silent', _, [])), _B, true), functor(_B, X, _)",
      ['X = time_limit_exceeded'],
    ],
    [
      'follows redirects',
      "get('/move?to=/text', X, [final_url(U)])",
      [`X = é, U = '${base}/text'`],
    ],
    [
      'leaves a redirect on request',
      "get('/move?to=/a', _, [redirect(false), status_code(C), header(location, L)])",
      ["C = 302, L = '/a'"],
    ],
    raises('ends a redirect loop', '/loop', '', `permission_error(redirect,http,'${base}/loop')`),
    raises(
      'is not redirected to a file',
      `/move?to=file://${folder}/note.txt`,
      '',
      'domain_error(http_scheme,file)',
    ),
    gives('gets after a 303', '/move?to=/a&code=303', 'post(atom(b))', "'GET /a '"),
    gives('posts again after a 307', '/move?to=/a&code=307', 'post(atom(é))', "'POST /a é'"),
    gives(
      'sends credentials',
      `/move?to=${AUTHORIZATION}`,
      'authorization(basic(a, b))',
      "'Basic YTpi'",
    ),
    gives(
      'keeps credentials from another origin',
      `/move?to=${other.base}${AUTHORIZATION}`,
      'authorization(bearer(t))',
      'none',
    ),
    [
      'keeps stored credentials to their URL',
      `url('/head', _P), http_set_authorization(_P, bearer(t)), get('${AUTHORIZATION}', X, []), url('/header', _Q), http_set_authorization(_Q, bearer(u)), get('${AUTHORIZATION}', Y, [])`,
      ["X = none, Y = 'Bearer u'"],
    ],
    gives('sends headers', '/header?name=x-key', 'request_header(x_key=1)', "'1'"),
    raises(
      'refuses a newline in a header',
      '/a',
      "request_header(a='b\\nc')",
      "domain_error(http_header,'A'='b\\nc')",
    ),
    ['puts', "url('/a', _U), http_put(_U, codes(`b`), X, [])", ["X = 'PUT /a b'"]],
    gives('posts and reads forms', '/mirror', "post(form([a=1, b('x é&')]))", "[a='1',b='x é&']"),
    gives('posts and reads JSON', '/mirror', 'post(json(json([a=[1, é]])))', 'json([a=[1,é]])'),
    [
      'reads JSON as a dict',
      "get('/mirror', _D, [post(json(_{a: 1})), json_object(dict)]), get_dict(a, _D, X)",
      ['X = 1'],
    ],
    [
      'uploads a file',
      `get('/a', _A, [post(form_data([f=file('${folder}/note.txt')]))]), sub_atom(_A, _, _, _, 'name="f"; filename="note.txt"\\r\\nContent-Type: text/plain\\r\\n\\r\\né\\r\\n--')`,
      ['true'],
    ],
    [
      'parses a media type',
      `http_parse_header_value(content_type, 'text/html; charset="a;b"', X)`,
      ["X = media(text/html,[charset='a;b'])"],
    ],
    [
      'ranks accepted types',
      "http_parse_header_value(accept, 'text/*;q=0.5, a/b', X)",
      ['X = [media(a/b,[],1.0,[]),media(text/_A,[],0.5,[])]'],
    ],
  ],
  { program },
);

test('a host list holds across redirects', async (t) => {
  const prolog = createProlog({ program, permissions: { network: [`127.0.0.1:${port}`] } });
  t.deepEqual(await answers("get('/text', X, [])", { prolog }), ['X = é']);
  t.deepEqual(await answers(`get('/move?to=${other.base}/a', _, [])`, { prolog }), [
    `raises permission_error(open,url,'${other.base}/a')`,
  ]);
});

test('a cookie jar follows redirects, and keeps to paths, dates and clients', async (t) => {
  const prolog = createProlog({ program: `${program} :- use_module(library(http/http_cookie)).` });
  const login = (cookies, options = '') => {
    const query = new URLSearchParams(cookies.map((cookie) => ['c', cookie]));
    return answers(`get('/login?${query}', X, [${options}])`, { prolog });
  };
  t.deepEqual(await login(['a=1', 'b=2', 'c=3; Path=/head', 'd=4; Secure']), ["X = 'a=1; b=2'"]);
  t.deepEqual(await login(['a=; Expires=Thu, 01-Jan-1970 00:00:00 GMT']), ["X = 'b=2'"]);
  t.deepEqual(await login([], 'client(other)'), ['X = none']);
});

test('a GET is sent again if a kept connection turns out to be closed', async (t) => {
  const used = new WeakSet();
  const server = createServer(({ socket }, response) => {
    if (used.has(socket)) socket.destroy();
    else response.end('fresh');
    used.add(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const get = `http_get('http://127.0.0.1:${server.address().port}', X, [])`;
  t.deepEqual(await answers(`between(1, 3, _), ${get}`, { program }), Array(3).fill('X = fresh'));
});

test('a proxy must be on the host list too', async (t) => {
  const permissions = { network: [`127.0.0.1:${port}`] };
  t.deepEqual(
    await answers(`get('/a', _, [proxy('127.0.0.1':${other.port})])`, { program, permissions }),
    [`raises permission_error(connect,socket,'127.0.0.1':${other.port})`],
  );
});

test('a refused connection is an error, with a body too', async (t) => {
  const closed = await listen();
  await once(closed.server.close(), 'close');
  for (const options of ['', 'post(atom(a))'])
    t.deepEqual(await answers(`http_get('${closed.base}', _, [${options}])`, { program }), [
      "raises socket_error(econnrefused,'Connection refused')",
    ]);
});

test('an error is printed with its URL and status', async (t) => {
  const prolog = createProlog({ program });
  await answers("catch(get('/status?code=403', _, []), E, print_message(error, E))", { prolog });
  t.is(prolog.stderr, `ERROR: ${base}/status?code=403: HTTP status 403 Forbidden\n`);
});

test('the network is closed unless it is granted', async (t) => {
  t.deepEqual(await answers("get('/a', _, [])", { program, permissions: {} }), [
    `raises permission_error(open,url,'${base}/a')`,
  ]);
});

test('a request works where the query cannot park', async (t) => {
  const callbacks = `
    stream_read(_, Text) :- get('/move?to=/text', Text, []).
    stream_close(_).
    main :- open_prolog_stream(user, read, In, []), get_code(In, Code), print(Code).`;
  const cwd = temporaryFolder({ 'main.pl': program + callbacks });
  t.like(await runCommand(['-q', '-g', 'main', '-t', 'halt', 'main.pl'], { cwd }), {
    stdout: '233',
    stderr: '',
  });
});

test.serial('time limits and aborts reach a request, and hang up', async (t) => {
  const prolog = createProlog({ program });
  const hangUp = () => once(own.server, 'request').then(([, response]) => once(response, 'close'));
  let hungUp = hangUp();
  let hasArrived = false;
  own.server.once('request', () => (hasArrived = true));
  // On a slow machine the limit may come before the request is sent.
  for (let seconds = 0.25; ; seconds *= 2) {
    const goal = `call_with_time_limit(${seconds}, get('/silent', _, []))`;
    t.deepEqual(await answers(goal, { prolog }), ['throws time_limit_exceeded']);
    if (hasArrived) break;
  }
  await hungUp;

  const controller = new AbortController();
  own.server.once('request', () => controller.abort(new Error('enough')));
  hungUp = hangUp();
  const running = prolog.onceAsync("get('/silent', _, [])", {}, { signal: controller.signal });
  await t.throwsAsync(running, { message: 'enough' });
  await hungUp;

  const guarded = "catch(get('/silent', _, []), _, true)";
  const late = await t.throwsAsync(prolog.onceAsync(guarded, {}, { timeout: 100 }));
  t.is(late.term, 'time_limit_exceeded');
  t.is(t.throws(() => prolog.once(guarded, {}, { timeout: 100 })).term, 'time_limit_exceeded');
  t.deepEqual(await answers("get('/text', X, [])", { prolog }), ['X = é']);
});
