// XML signatures both ways with xmlsec1, and what it has encrypted. It uses the keys of openssl.js.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { check, openssl, prolog, read, run, succeeds, write } from './support.js';

const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const ENC = 'http://www.w3.org/2001/04/xmlenc#';
const ENC11 = 'http://www.w3.org/2009/xmlenc11#';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const FORMS = {
  inclusive: ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315', ''],
  'inclusive 1.1': ['http://www.w3.org/2006/12/xml-c14n11', ''],
  'inclusive with comments': ['http://www.w3.org/2006/12/xml-c14n11#WithComments', ''],
  exclusive: [EXCLUSIVE, ''],
  'exclusive with comments': [`${EXCLUSIVE}WithComments`, ''],
  'exclusive with prefixes': [
    EXCLUSIVE,
    `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="u #default"/>`,
  ],
};

/** Each has an element `part` with the ID `p`; the signature goes at `@`. */
const DOCUMENTS = {
  plain: '<part ID="p"><item qty="2">Teak</item>@</part>',
  nested: `<r xmlns="urn:d" xmlns:u="urn:u" xmlns:a="urn:a" xml:lang="nl"><m xmlns:a="urn:b" xml:space="preserve">
    <a:part ID="p" u:z="1" b="2"><none xmlns=""><again xmlns=""/></none><d/><a:x xmlns:a="urn:a"/><w>@</w></a:part></m></r>`,
  characters: `<?before a?>\n<part ID="p" t="a&#9;b&#10;&quot;&lt;\tc">é木😀 &amp;&#13;&gt;<![CDATA[<&]]><!-- c -->
    <?inside  b ?>\r\n@</part>\n<?after?>`,
  commented:
    '<!-- a --><?p?><r><!--b--><part ID="p" xml:space="default"> x  <!-- c\r\n -->y @</part></r><!-- d -->',
  prefixes:
    '<r xmlns:é="urn:a" xmlns:axmlns="urn:ab" xmlns:𝒶="urn:c" xmlns:ｚ="urn:e"><part ID="p" é:z="1" axmlns:a="2" ｚ:k="" 𝒶:k=""><é:x/>@</part></r>',
  based:
    '<r xml:base="http://e.example/a/b" xml:id="i" xml:lang="nl"><g xml:base="../c/"><part ID="p" xml:base="d/e">@</part></g></r>',
  'relatively based': '<r xml:base="../a/"><g xml:base="../../c/"><part ID="p">@</part></g></r>',
  detached:
    '<r xmlns:u="urn:u"><u:part ID="p" xmlns="urn:d"><u:e xmlns=""><f/></u:e><g u:k="v"/></u:part>@</r>',
};

const xmlsec = (line) => run('xmlsec1', line.split(' '));
const IDS = '--id-attr:ID part --id-attr:ID urn:b:part --id-attr:ID urn:u:part';

const transform = (algorithm, content = '') =>
  `<ds:Transform Algorithm="${algorithm}">${content}</ds:Transform>`;

function signed(
  document,
  {
    form = FORMS.exclusive,
    uri = '#p',
    key = 'rsa',
    method = `${MORE}rsa-sha256`,
    digest = `${ENC}sha256`,
    transforms = `${transform(`${DSIG}enveloped-signature`)}${transform(...form)}`,
  },
) {
  const [algorithm, parameters] = form;
  const template = `<ds:Signature xmlns:ds="${DSIG}"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="${algorithm}">${parameters}</ds:CanonicalizationMethod><ds:SignatureMethod Algorithm="${method}"/><ds:Reference URI="${uri}"><ds:Transforms>${transforms}</ds:Transforms><ds:DigestMethod Algorithm="${digest}"/><ds:DigestValue/></ds:Reference></ds:SignedInfo><ds:SignatureValue/><ds:KeyInfo><ds:X509Data/></ds:KeyInfo></ds:Signature>`;
  write('template.xml', document.replace('@', template), 'utf8');
  xmlsec(`--sign --privkey-pem ${key}.key,${key}.crt ${IDS} --output signed.xml template.xml`);
  return read('signed.xml', 'utf8');
}

const verified = (Text) => prolog.once('verified(string(Text))', { Text });
const content = (Text, key = 'rsa') =>
  prolog.once(
    `certificate('${key}.crt', _C), xmld_signed_content(string(Text), [_C], E, [allow_sha1(true)])`,
    { Text },
  )?.E;

for (const [name, document] of Object.entries(DOCUMENTS)) {
  for (const [formName, form] of Object.entries(FORMS)) {
    for (const uri of ['', '#p', '#xpointer(/)', "#xpointer(id('p'))"]) {
      check(`the ${name} document, ${formName}, URI "${uri}"`, () => {
        const text = signed(document, { form, uri });
        assert.ok(verified(text));
        assert.equal(content(text).length, 1);
        assert.throws(() => content(text, 'prime256v1'), /no valid signature/);
      });
    }
  }
}

const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';
const xpath = (text) =>
  transform('http://www.w3.org/TR/1999/REC-xpath-19991116', `<ds:XPath>${text}</ds:XPath>`);
const filter = (...steps) =>
  transform(
    FILTER_2,
    steps
      .map(([how, text]) => `<XPath xmlns="${FILTER_2}" Filter="${how}">${text}</XPath>`)
      .join(''),
  );
const FILTERED = `<?p q?><r xmlns:u="urn:u" xml:lang="nl" xml:base="a/"><part ID="p" k="1" xml:base="b/"><u:a n="2">Teak<b xmlns="urn:d"><c xmlns="">Oak</c></b></u:a><!--c--><note>free</note></part><note>free</note>@</r>`;

for (const transforms of [
  xpath('not(ancestor-or-self::ds:Signature or ancestor-or-self::note)'),
  xpath(
    'count(ancestor-or-self::ds:Signature | here()/ancestor::ds:Signature[1]) > count(ancestor-or-self::ds:Signature) and not(ancestor-or-self::note)',
  ),
  xpath("ancestor-or-self::*[local-name()='a' and attribute::n=2]"),
  xpath('ancestor-or-self::u:a and not(self::text() and parent::c)'),
  filter(['intersect', '//u:a']),
  filter(['intersect', "id('p')"], ['subtract', '//note | //u:a/*'], ['union', '//c']),
  filter(['subtract', 'here()/ancestor::ds:Signature[1] | //note']),
  filter(['intersect', '/r/part/*[1]']) + transform(EXCLUSIVE) + xpath('not(self::comment())'),
]) {
  for (const [formName, form] of Object.entries(FORMS)) {
    check(`${transforms}, ${formName}`, () => {
      const text = signed(FILTERED, { uri: '', transforms: transforms + transform(...form) });
      assert.ok(verified(text) && verified(text.replaceAll('free', 'other')));
      assert.doesNotMatch(JSON.stringify(content(text)), /free/);
      assert.throws(() => verified(text.replace('Teak', 'Pine')), /has changed/);
    });
  }
}

check('the base64 transform', () => {
  const text = signed('<r><part ID="p">AP9U\n<i>ZWFr</i></part>@</r>', {
    transforms: transform(`${DSIG}base64`),
  });
  assert.deepEqual(content(text).map(String), ['\0\xffTeak']);
  assert.throws(() => content(text.replace('AP9U', 'AP9V')), /has changed/);
});

check('a changed comment is refused where comments are signed', () => {
  const text = signed(DOCUMENTS.commented, {
    form: FORMS['exclusive with comments'],
    uri: '#xpointer(/)',
  });
  assert.throws(() => content(text.replace('<!--b', '<!--B')), /has changed/);
});

openssl(
  'genpkey -genparam -algorithm DSA -pkeyopt pbits:2048 -pkeyopt qbits:256 -out dsa.parameters',
);
openssl('gendsa -out dsa.key dsa.parameters');
openssl('req -x509 -key dsa.key -subj /CN=dsa -out dsa.crt');

for (const [key, method, digest] of [
  ['dsa', 'http://www.w3.org/2009/xmldsig11#dsa-sha256', `${ENC}sha256`],
  ['rsa', `${DSIG}rsa-sha1`, `${DSIG}sha1`],
  ['rsa', `${MORE}rsa-sha224`, `${MORE}sha224`],
  ['rsa', `${MORE}rsa-sha384`, `${MORE}sha384`],
  ['rsa', `${MORE}rsa-sha512`, `${ENC}sha512`],
  ['prime256v1', `${MORE}ecdsa-sha256`, `${ENC}sha256`],
  ['secp384r1', `${MORE}ecdsa-sha384`, `${ENC}sha256`],
  ['secp521r1', `${MORE}ecdsa-sha512`, `${ENC}sha256`],
]) {
  check(method, () =>
    assert.equal(content(signed(DOCUMENTS.plain, { key, method, digest }), key).length, 1),
  );
}

check('a changed byte in any signed part is refused', () => {
  const text = signed(DOCUMENTS.plain, {});
  assert.ok(verified(text));
  // The last digit of base64 has spare bits, and the certificate is not signed.
  const spans = [
    [text.indexOf('<part'), text.indexOf('==</ds:SignatureValue>') - 1],
    [text.indexOf('</ds:Signature>'), text.trimEnd().length],
  ];
  for (const [start, end] of spans) {
    for (let i = start; i < end; i++) {
      const changed =
        text.slice(0, i) + String.fromCharCode(text.charCodeAt(i) ^ 1) + text.slice(i + 1);
      const isAccepted = succeeds(() => verified(changed)) || succeeds(() => content(changed));
      assert.ok(!isAccepted, `accepted: ${changed.slice(Math.max(0, i - 20), i + 20)}`);
    }
  }
});

for (const dom of [
  '[hello]',
  "[element(note, [k='a\"b'], ['é木 <&>', element(inner, [], [])])]",
  "[element('urn:n':note, [xmlns='urn:n'], [hello])]",
  "[element(ns(n, 'urn:n'):note, [ns('', xmlns):n='urn:n'], [element(bare, [], [])])]",
]) {
  check(`xmlsec1 verifies our signature of ${dom}`, () => {
    const goal = `xmld_signed_DOM(${dom}, _S, [key_file('rsa.key'), key_password('')]), canonical(_S, Text)`;
    const { Text } = prolog.once(goal);
    const accepts = (text) => {
      write('ours.xml', text, 'utf8');
      return [
        succeeds(() => xmlsec('--verify --pubkey-pem rsa.pub ours.xml')),
        succeeds(() => verified(text)),
      ];
    };
    assert.deepEqual(accepts(Text), [true, true]);
    assert.deepEqual(accepts(Text.replace('</Object>', ' </Object>')), [false, false]);
  });
}

const SECRET =
  '<r xmlns="urn:d" xmlns:c="urn:c"><c:card c:kind="debit">Crème <b>木</b> <i/></c:card></r>';

function encrypted(cipher, type, keyInfo, keyArguments) {
  write('secret.xml', SECRET, 'utf8');
  write(
    'template.xml',
    `<EncryptedData xmlns="${ENC}" Type="${ENC}${type}"><EncryptionMethod Algorithm="${cipher.endsWith('gcm') ? ENC11 : ENC}${cipher}"/><KeyInfo xmlns="${DSIG}">${keyInfo}</KeyInfo><CipherData><CipherValue/></CipherData></EncryptedData>`,
  );
  xmlsec(
    `--encrypt ${keyArguments} --xml-data secret.xml --node-name urn:c:card --output sealed.xml template.xml`,
  );
}

const decrypted = (File) =>
  prolog.once(
    "document('sealed.xml', _D), decrypt_xml(_D, _P, key_from(File), []), canonical(_P, T)",
    { File },
  ).T;

for (const [cipher, family, size] of [
  ['tripledes-cbc', 'des', 192],
  ['aes128-cbc', 'aes', 128],
  ['aes192-cbc', 'aes', 192],
  ['aes256-cbc', 'aes', 256],
  ['aes128-gcm', 'aes', 128],
  ['aes192-gcm', 'aes', 192],
  ['aes256-gcm', 'aes', 256],
]) {
  const expected = SECRET.replace('<i/>', '<i></i>');
  const name = '<KeyName>k</KeyName>';
  write('right', randomBytes(size / 8));
  check(`${cipher} with a shared key`, () => {
    encrypted(cipher, 'Element', name, `--${family}key:k right`);
    assert.equal(decrypted('right'), expected);
  });
  check(`${cipher} refuses wrong keys`, () => {
    encrypted(cipher, 'Content', name, `--${family}key:k right`);
    assert.match(decrypted('right'), /Crème &lt;b/);
    for (let i = 0; i < 100; i++) {
      write('wrong', randomBytes(size / 8));
      assert.throws(() => decrypted('wrong'), /the key is wrong/);
    }
  });
  check(`${cipher} with a wrapped key`, () => {
    write('wrapping', randomBytes(32));
    const keyInfo = `<EncryptedKey xmlns="${ENC}"><EncryptionMethod Algorithm="${ENC}kw-aes256"/><KeyInfo xmlns="${DSIG}">${name}</KeyInfo><CipherData><CipherValue/></CipherData></EncryptedKey>`;
    encrypted(cipher, 'Element', keyInfo, `--aeskey:k wrapping --session-key ${family}-${size}`);
    assert.equal(decrypted('wrapping'), expected);
  });
  for (const transport of ['rsa-oaep-mgf1p', 'rsa-1_5']) {
    check(`${cipher} with ${transport}`, () => {
      const keyInfo = `<EncryptedKey xmlns="${ENC}"><EncryptionMethod Algorithm="${ENC}${transport}"/><KeyInfo xmlns="${DSIG}">${name}</KeyInfo><CipherData><CipherValue/></CipherData></EncryptedKey>`;
      encrypted(
        cipher,
        'Element',
        keyInfo,
        `--pubkey-pem:k rsa.pub --session-key ${family}-${size}`,
      );
      assert.equal(decrypted('rsa.key'), expected);
    });
  }
}

for (const [digest, mask] of [
  ['sha256', 'sha1'],
  ['sha512', 'sha256'],
  ['sha256', 'sha256'],
]) {
  check(`OAEP with ${digest} and a mask by ${mask}`, () => {
    write('right', randomBytes(32));
    encrypted('aes256-gcm', 'Element', '<KeyName>k</KeyName>', '--aeskey:k right');
    const settings = [
      'padding_mode:oaep',
      `oaep_md:${digest}`,
      `mgf1_md:${mask}`,
      'oaep_label:6162',
    ];
    const options = settings.map((setting) => `-pkeyopt rsa_${setting}`).join(' ');
    const key = btoa(openssl(`pkeyutl -encrypt -pubin -inkey rsa.pub -in right ${options}`));
    const sealed = read('sealed.xml');
    const withLabel = (label) => {
      const method = `<EncryptionMethod Algorithm="${ENC11}rsa-oaep"><OAEPparams>${btoa(label)}</OAEPparams><DigestMethod xmlns="${DSIG}" Algorithm="${ENC}${digest}"/><MGF xmlns="${ENC11}" Algorithm="${ENC11}mgf1${mask}"/></EncryptionMethod>`;
      write(
        'sealed.xml',
        sealed.replace(
          '<KeyName>k</KeyName>',
          `<EncryptedKey xmlns="${ENC}">${method}<CipherData><CipherValue>${key}</CipherValue></CipherData></EncryptedKey>`,
        ),
      );
      return decrypted('rsa.key');
    };
    assert.match(withLabel('ab'), /Crème/);
    assert.throws(() => withLabel('ac'), /oaep decoding error/);
  });
}
