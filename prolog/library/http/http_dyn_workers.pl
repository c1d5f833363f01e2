:- module(http_dyn_workers, []).

/** <module> As many workers as there are requests

Once this is loaded, the option workers(Count) of http_server/2 sets no limit.
*/

:- multifile thread_httpd:has_elastic_workers/0.

thread_httpd:has_elastic_workers.
