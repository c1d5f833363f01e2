:- module(http_transport,
          [ exchange/6,
            utf8_octets/2,
            decoded/3,
            form_text/2,
            form_fields/2,
            escaped_path/2,
            basic_credentials/3,
            http_date/2
          ]).
:- use_foreign_library(foreign(http)).

/** <module> The foreign predicates that the HTTP client libraries share

This module is internal. Octets are strings whose characters stand for bytes.
*/
