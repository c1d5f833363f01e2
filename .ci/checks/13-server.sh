# Threads, sockets and the HTTP server give what SWI-Prolog gives.
../shared/reported/run ../shared/reported/threads
