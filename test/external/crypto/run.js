// Compares the cryptographic libraries with openssl, xmlsec1 and swipl.
import './openssl.js';
import './xmlsec.js';
import './swipl.js';
import { report } from './support.js';

report();
