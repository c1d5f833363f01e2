:- module(http_ssl_plugin, []).

/** <module> HTTPS for the HTTP client

http_open/3 speaks HTTPS by itself, so there is nothing to plug in.
*/
