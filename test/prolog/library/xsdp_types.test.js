import { cases } from '../../support/prolog.js';

// prettier-ignore
cases('xsdp_types', [
  ['lists the types', 'findall(_T, xsdp_type(_T), L)', ["L = [anyType,anySimpleType,string,normalizedString,token,language,'Name','NCName','NMTOKEN','NMTOKENS','ID','IDREF','IDREFS','ENTITY','ENTITIES',decimal,integer,nonPositiveInteger,negativeInteger,long,int,short,byte,nonNegativeInteger,unsignedLong,positiveInteger,unsignedInt,unsignedShort,unsignedByte,duration,dateTime,time,date,gYearMonth,gYear,gMonthDay,gDay,gMonth,boolean,base64Binary,hexBinary,float,double,anyURI,'QName','NOTATION']"]],
  ['knows the ancestors of a type', 'findall(_T, xsdp_subtype_of(byte, _T), L)', ['L = [byte,short,int,long,integer,decimal,anySimpleType,anyType]']],
  ['maps names to URIs and back', "xsdp_uri_type(U, integer), xsdp_uri_type(U, T), \\+ xsdp_uri_type('http://www.w3.org/2001/XMLSchema#foo', _)", ["U = 'http://www.w3.org/2001/XMLSchema#integer', T = integer"]],
  ['promotes numeric types', 'xsdp_uri_type(_U, short), xsdp_numeric_uri(_U, P), aggregate_all(count, xsdp_numeric_uri(_, _), N)', ["P = 'http://www.w3.org/2001/XMLSchema#integer', N = 16"]],
  ['converts content', "maplist(xsdp_convert, [integer, float, decimal, string, anyType, 'http://www.w3.org/2001/XMLSchema#int'], [['+1'], ['1'], ['2.50'], [a, b], [a], ['7']], L)", ["L = [1,1.0,'2.50',[a,b],[a],7]"]],
  ['checks the range', "xsdp_convert(byte, ['300'], _)", ["raises domain_error('300',byte)"]],
]);
