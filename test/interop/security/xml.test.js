import { createCipheriv, createHash, publicEncrypt, randomBytes, sign } from 'node:crypto';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { answers, cases, createProlog, temporaryFolder } from '../../support/prolog.js';
import { certificate, keyProgram, rsaKey } from './_keys.js';

const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const ENC = 'http://www.w3.org/2001/04/xmlenc#';
const ENC11 = 'http://www.w3.org/2009/xmlenc11#';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const [ours, theirs] = [rsaKey(), rsaKey()];
const PEMS = {
  ours: certificate('ours', ours),
  theirs: certificate('theirs', theirs),
  key: ours.pem,
};
const SHARED = 'k'.repeat(32);
const prolog = createProlog({
  program: `${keyProgram(PEMS)}
    dom(Text, DOM) :- load_structure(string(Text), DOM, [dialect(xmlns), keep_prefix(true), space(preserve)]).
    trusted(Text, Elements) :- certificate(ours, C), xmld_signed_content(string(Text), [C], Elements).
    signer(Text, Signer) :-
        dom(Text, DOM),
        once(( sub_term(Element, DOM), Element = element(_:'Signature', _, Children) )),
        xmld_verify_signature(DOM, Children, Signer, []).
    % What a reader of the DOM sees, whatever the prefixes and declarations.
    meaning(element(Name, Attributes, Content), element(Full, Sorted, Parts)) :- !,
        expanded(Name, Full),
        findall(Key=Value, ( member(Given=Value, Attributes), expanded(Given, Key), Key \\= xmlns, Key \\= xmlns:_ ), Pairs),
        msort(Pairs, Sorted),
        maplist(meaning, Content, Parts).
    meaning(Node, Node).
    expanded(Name, Full) :- ( Name = ns(Prefix, URI):Local -> ( URI == '' -> Full = Prefix:Local ; Full = URI:Local ) ; Full = Name ).
    verified_meaning(Text, Meaning) :-
        catch(( load_structure(string(Text), DOM, [dialect(xmlns), keep_prefix(true), space(preserve), max_errors(0)]),
                DOM = [element(_, _, [Part, element(_, _, Children)])],
                certificate(ours, Certificate),
                xmld_verify_signature(DOM, Children, Certificate, []) ),
              error(_, _), fail),
        Info = element(_:'SignedInfo', _, _),
        memberchk(Info, Children),
        maplist(meaning, [Part, Info], Parts),
        term_to_atom(Parts, Meaning).
    key(name, shared, ${SHARED}).
    key(name, '', Key) :- private(key, Key).
    key(name, private, Key) :- private(key, Key).
    decrypted(Text, Plain) :- dom(Text, DOM), decrypt_xml(DOM, Plain, key, []).`,
});
const quoted = JSON.stringify;

/** An enveloped signature of parts that are given in canonical form, by their URIs. */
function signature(
  parts,
  {
    by = 'ours',
    first = '',
    method = 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
    padding,
  } = {},
) {
  const algorithm = (name, uri) => `<${name} Algorithm="${uri}"></${name}>`;
  const transforms = [`${DSIG}enveloped-signature`, EXCLUSIVE]
    .map((uri) => algorithm('Transform', uri))
    .join('');
  const references = Object.entries(parts).map(
    ([uri, text]) =>
      `<Reference URI="${uri}"><Transforms>${first}${transforms}</Transforms>${algorithm('DigestMethod', `${ENC}sha256`)}<DigestValue>${createHash('sha256').update(text).digest('base64')}</DigestValue></Reference>`,
  );
  const info = `<SignedInfo xmlns="${DSIG}">${algorithm('CanonicalizationMethod', EXCLUSIVE)}${algorithm('SignatureMethod', method)}${references.join('')}</SignedInfo>`;
  const value = sign('sha256', Buffer.from(info), {
    key: { ours, theirs }[by].privateKey,
    padding,
    saltLength: 32,
  });
  return `<Signature xmlns="${DSIG}">${info}<SignatureValue>${value.toString('base64')}</SignatureValue><KeyInfo><X509Data><X509Certificate>${PEMS[by].replace(/-----.*/g, '')}</X509Certificate></X509Data></KeyInfo></Signature>`;
}

const PAY = '<pay ID="p">40</pay>';
const TO = '<to ID="t">Ada</to>';
const SIGNATURE = signature({ '#p': PAY });
const PAID = ["E = [element(pay,['ID'=p],['40'])]"];
const CHANGED = ['raises invalid_digest'];
const UNTRUSTED = ['raises existence_error(signature,trusted)'];
const xpath = (text) =>
  `<Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"><XPath>${text}</XPath></Transform>`;
const enveloping = (inner) => PAY.replace('</', `${inner}</`);

cases(
  'xmld_signed_content/3',
  [
    ['gives the signed element without its signature', enveloping(SIGNATURE), PAID],
    ['takes the whole document', enveloping(signature({ '': PAY })), PAID],
    [
      'takes RSA-PSS',
      enveloping(
        signature(
          { '': PAY },
          { method: 'http://www.w3.org/2007/05/xmldsig-more#sha256-rsa-MGF1', padding: 6 },
        ),
      ),
      PAID,
    ],
    [
      'leaves out an unsigned look-alike',
      `<r><pay>90</pay><aside>${PAY}</aside>${SIGNATURE}</r>`,
      PAID,
    ],
    [
      'leaves out what a stranger signed',
      `<r>${TO}${signature({ '#t': TO }, { by: 'theirs' })}${PAY}${SIGNATURE}</r>`,
      PAID,
    ],
    ['counts a copied signature once', `<r>${PAY}${SIGNATURE}${SIGNATURE}</r>`, PAID],
    ['joins text that a comment splits', `<r><pay ID="p">4<!---->0</pay>${SIGNATURE}</r>`, PAID],
    [
      'leaves out what is hidden in the signature',
      enveloping(SIGNATURE.replace('</Signature>', '<Object><pay>90</pay></Object></Signature>')),
      PAID,
    ],
    [
      'refuses an original that a forgery has wrapped in the signature',
      `<pay ID="q">90${SIGNATURE.replace('</Signature>', `<aside xmlns="">${PAY}</aside></Signature>`)}</pay>`,
      CHANGED,
    ],
    [
      'takes no default from a DTD',
      `<!DOCTYPE pay [<!ATTLIST pay to CDATA "Bob">]>${enveloping(SIGNATURE)}`,
      PAID,
    ],
    [
      'refuses a second SignedInfo',
      enveloping(SIGNATURE.replace('<SignatureValue', '<SignedInfo/><SignatureValue')),
      ["raises domain_error(xml_signature,'SignedInfo')"],
    ],
    [
      'refuses a repeated ID in another namespace',
      `<r>${PAY}<x xmlns:w="urn:w" w:Id="p"/>${SIGNATURE}</r>`,
      ['raises domain_error(unique_id,p)'],
    ],
    [
      'gives what an XPath filter leaves',
      `<r>${PAY}${TO}${signature({ '': PAY }, { first: xpath('ancestor-or-self::pay') })}</r>`,
      PAID,
    ],
    [
      'lets no attribute pass for an element in an XPath filter',
      `<pay ID="p" note="x">40${signature({ '': PAY }, { first: xpath('not(ancestor-or-self::note)') })}</pay>`,
      CHANGED,
    ],
    [
      'names an XPath that is malformed',
      enveloping(signature({ '': PAY }, { first: xpath('a[') })),
      ["raises domain_error(xpath,'a[')"],
    ],
    ['refuses an unsigned document', PAY, UNTRUSTED],
    ['refuses a stranger', enveloping(signature({ '#p': PAY }, { by: 'theirs' })), UNTRUSTED],
    [
      'refuses a change under the second reference',
      `<r>${PAY}${TO.replace('Ada', 'Bob')}${signature({ '#p': PAY, '#t': TO })}</r>`,
      CHANGED,
    ],
    [
      'refuses a second signature inside the signed part',
      enveloping(SIGNATURE + signature({ '#p': PAY }, { by: 'theirs' })),
      CHANGED,
    ],
    ['refuses a move to another namespace', `<r xmlns="urn:x">${PAY}${SIGNATURE}</r>`, CHANGED],
    [
      'refuses a repeated ID',
      `<r>${PAY}<x Id="p"/>${SIGNATURE}</r>`,
      ['raises domain_error(unique_id,p)'],
    ],
    [
      'refuses a missing target',
      `<r>${SIGNATURE}</r>`,
      ['raises existence_error(signature,target)'],
    ],
    [
      'refuses a signature of nothing',
      enveloping(signature({})),
      ['raises existence_error(signature,target)'],
    ],
    [
      'fetches nothing',
      enveloping(signature({ 'other.xml': PAY })),
      ["raises domain_error(resolvable_uri,'other.xml')"],
    ],
    [
      'refuses HMAC',
      enveloping(signature({ '': PAY }, { method: `${DSIG}hmac-sha1` })),
      [`raises domain_error(signature_method,'${DSIG}hmac-sha1')`],
    ],
  ].map(([about, text, expected]) => [about, `trusted(${quoted(text)}, E)`, expected]),
  { prolog },
);

for (const added of [
  'xmlns:axmlns="urn:a" axmlns:b="1"',
  'xmlns:a="xmlns" a:b="1"',
  'xmlns:a="urn:a" a:xmlns="1"',
  'ID="p"',
]) {
  test.serial(`xmld_verify_signature/4 notices the added attribute ${added}`, async (t) => {
    const text = quoted(enveloping(SIGNATURE).replace('<pay ', `<pay ${added} `));
    t.regex(
      (await answers(`signer(${text}, _)`, { prolog }))[0],
      /^raises (domain_error|invalid_digest)/,
    );
  });
}

test.serial('no change of meaning keeps a signature valid', (t) => {
  const part = `<a:o xmlns:a="urn:a" ID="p" a:k="1 2"><a:i k="&lt;">x &amp; y</a:i><b:i xmlns:b="urn:b" b:k=""><a:j></a:j><?p q?></b:i><n xmlns="urn:n"><m xmlns=""></m></n><n></n></a:o>`;
  const text = `<r>${part}${signature({ '#p': part })}</r>`;
  const reach = text.indexOf('<SignatureValue');
  const offsets = (pattern) =>
    [...text.slice(0, reach).matchAll(pattern)].map(({ index }) => index);
  const declarations = ['xmlns', 'xmlns:a', 'xmlns:b', 'xmlns:xml', 'xmlns:xmlns'].flatMap((name) =>
    ['', 'urn:a', 'urn:b', 'urn:n', DSIG].map((uri) => ` ${name}="${uri}"`),
  );
  const attributes = ['k', 'a:k', 'b:k', 'xml:k', 'xmlnsk', 'a:xmlns', 'URI', '__proto__'];
  const insertion = (pattern, pieces) =>
    fc.tuple(fc.constantFrom(...offsets(pattern)), fc.constantFrom(...pieces));
  const change = fc.oneof(
    insertion(/(?<=<[\w:]+)[ >]/g, declarations),
    insertion(
      /(?<=<[\w:]+)[ >]/g,
      attributes.map((name) => ` ${name}=""`),
    ),
    insertion(/(?<=[>"])/g, [
      '&#13;',
      '&#9;',
      ' ',
      '<?p?>',
      '<?p q?>',
      '<?xml q?>',
      '<?xml?>',
      '<![CDATA[]]>',
      '<!---->',
      '\u2028',
    ]),
  );
  const meaningOf = (Text) => prolog.once('verified_meaning(Text, M)', { Text })?.M;
  const original = meaningOf(text);
  t.truthy(original);
  const holds = fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
    const changed = changes
      .toSorted(([a], [b]) => b - a)
      .reduce((so, [at, piece]) => so.slice(0, at) + piece + so.slice(at), text);
    const meaning = meaningOf(changed) ?? original;
    if (meaning !== original) throw new Error(`${changed.slice(0, 400)}\n${meaning}`);
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
});

const KEY_FILE = join(temporaryFolder({ 'key.pem': ours.pem }), 'key.pem');
const OWN = `xmld_signed_DOM([element(note, [], ['é'])], _S, [key_file('${KEY_FILE}'), key_password("")]),
  with_output_to(string(_T), xml_write_canonical(current_output, _S, []))`;
const own = (method) => OWN.replace('[key_file', `[method(${method}), key_file`);

cases(
  'library(xmldsig)',
  [
    [
      'gives any signer',
      `signer(${quoted(enveloping(signature({ '': PAY }, { by: 'theirs' })))}, _C), certificate_field(_C, subject(S))`,
      ["S = ['CN'=theirs]"],
    ],
    [
      'checks a given signer',
      `member(N, [ours, theirs]), certificate(N, _C), signer(${quoted(enveloping(SIGNATURE))}, _C)`,
      ['N = ours'],
    ],
    [
      'lets no instruction split a signed text',
      `dom(${quoted(SIGNATURE)}, [_S]), _S = element(_, _, _C),
       xmld_verify_signature([element(pay, ['ID'=p], ['4', pi(xml), '0', _S])], _C, _, [])`,
      CHANGED,
    ],
    [
      'verifies what it signs',
      `${OWN}, signer(_T, _K), certificate(ours, _C), certificate_field(_C, public_key(_K))`,
      ['true'],
    ],
    [
      'verifies its own term',
      `${OWN}, _S = element(_, _, _C), xmld_verify_signature([_S], _C, _, [])`,
      ['true'],
    ],
    ['trusts what it signs by default', `${OWN}, trusted(_T, [_])`, ['true']],
    ['refuses an unknown method', own('md5'), ['raises domain_error(method,md5)']],
    [
      'distrusts SHA-1',
      `${own('sha1')}, trusted(_T, _)`,
      [`raises permission_error(trust,algorithm,'${DSIG}rsa-sha1')`],
    ],
    [
      'admits SHA-1 on request',
      `${own('sha1')}, certificate(ours, _C), xmld_signed_content(string(_T), [_C], [element(_, _, C)], [allow_sha1(true)])`,
      ["C = [element(note,[xmlns=''],[é])]"],
    ],
    [
      'hides the password',
      'xmld_signed_DOM([a], _, [key_password(fig)])',
      ["raises existence_error(option,key_file,[key_password('<hidden>')])"],
    ],
  ],
  { prolog },
);

const keyInfo = (content) => `<KeyInfo xmlns="${DSIG}">${content}</KeyInfo>`;
const method = (name) => `<EncryptionMethod Algorithm="${ENC}${name}"/>`;
const value = (bytes) =>
  `<CipherData><CipherValue>${bytes.toString('base64')}</CipherValue></CipherData>`;

function encrypted(
  text,
  { type = 'Element', key = SHARED, hint = '<KeyName>shared</KeyName>' } = {},
) {
  const iv = randomBytes(16);
  const cipher = createCipheriv('aes-256-cbc', key, iv);
  const bytes = Buffer.concat([iv, cipher.update(text), cipher.final()]);
  return `<EncryptedData xmlns="${ENC}" Type="${ENC}${type}">${method('aes256-cbc')}${keyInfo(hint)}${value(bytes)}</EncryptedData>`;
}

function encryptedKey(name, padding, { publicKey } = ours) {
  const bytes = publicEncrypt({ key: publicKey, padding }, Buffer.from(SHARED));
  return `<EncryptedKey xmlns="${ENC}" Id="k">${method(name)}${keyInfo('<KeyName>private</KeyName>')}${value(bytes)}</EncryptedKey>`;
}

function sealedByGcm(change = () => {}) {
  const iv = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', SHARED, iv);
  const bytes = Buffer.concat([
    iv,
    cipher.update('<card>é木</card>'),
    cipher.final(),
    cipher.getAuthTag(),
  ]);
  change(bytes);
  return card()
    .replace(`${ENC}aes256-cbc`, `${ENC11}aes256-gcm`)
    .replace(/<CipherData>.*<\/CipherData>/, value(bytes));
}

function keyWithParameters() {
  const options = { key: ours.publicKey, oaepHash: 'sha256', oaepLabel: Buffer.from('shop') };
  const parameters = `<OAEPparams>${btoa('shop')}</OAEPparams><DigestMethod xmlns="${DSIG}" Algorithm="${ENC}sha256"/><MGF xmlns="${ENC11}" Algorithm="${ENC11}mgf1sha256"/>`;
  return `<EncryptedKey xmlns="${ENC}"><EncryptionMethod Algorithm="${ENC11}rsa-oaep">${parameters}</EncryptionMethod>${value(publicEncrypt(options, Buffer.from(SHARED)))}</EncryptedKey>`;
}

const CARD = ['P = element(card,[],[é木])'];
const WRONG = ["raises ssl_error('',xmlenc,'','the key is wrong or the data is damaged')"];
const card = (options) => encrypted('<card>é木</card>', options);

cases(
  'decrypt_xml/4',
  [
    ['parses an element', card(), CARD],
    ['gives content as a string', card({ type: 'Content' }), ['P = "<card>é木</card>"']],
    [
      'knows the namespaces around',
      encrypted('<c:card/>'),
      ["P = element(ns(c,'urn:c'):card,[],[])"],
    ],
    ['takes a key by OAEP', card({ hint: encryptedKey('rsa-oaep-mgf1p', 4) }), CARD],
    [
      'takes a key from elsewhere in the document',
      card({ hint: '<RetrievalMethod URI="#k"/>' }) + encryptedKey('rsa-1_5', 1),
      CARD,
    ],
    ['takes AES-GCM', sealedByGcm(), CARD],
    ['refuses a changed text under AES-GCM', sealedByGcm((bytes) => (bytes[18] ^= 1)), WRONG],
    ['takes an unnamed key with OAEP parameters', card({ hint: keyWithParameters() }), CARD],
    [
      'takes a key that refers to the data',
      card({ hint: '' }).replace(' Type', ' Id="d" Type') +
        encryptedKey('rsa-1_5', 1).replace(
          '</EncryptedKey>',
          '<ReferenceList><DataReference URI="#d"/></ReferenceList>$&',
        ),
      CARD,
    ],
    ['fails without a key', card({ hint: '<KeyName>other</KeyName>' }), []],
    ['refuses a wrong key', card({ key: 'x'.repeat(32) }), WRONG],
    [
      'treats bad RSA padding as a wrong key',
      card({ hint: encryptedKey('rsa-1_5', 1, theirs) }),
      WRONG,
    ],
    ['treats bad XML as a wrong key', encrypted('<a><b></a>'), WRONG],
    [
      'fetches nothing',
      card().replace(/<CipherValue>.*<\/CipherValue>/, '<CipherReference URI="a.bin"/>'),
      ["raises domain_error(resolvable_uri,'a.bin')"],
    ],
  ].map(([about, text, expected]) => [
    about,
    `decrypted(${quoted(`<r xmlns:c="urn:c">${String(text)}</r>`)}, [element(r, _, [P|_])])`,
    expected,
  ]),
  { prolog },
);
