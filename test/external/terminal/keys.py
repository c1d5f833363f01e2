"""Drives the toplevel through a pseudo-terminal: each case is keys to send and text to await."""
import os
import pty
import re
import select
import signal
import sys
import tempfile
import time

HERE = os.path.dirname(os.path.abspath(__file__))
COMMAND = ['node', os.path.join(HERE, '../../../dist/cli.cjs'), 'family.pl']
UP, LEFT, HOME, CTRL_C, CTRL_D, CTRL_R = '\x1b[A', '\x1b[D', '\x01', '\x03', '\x04', '\x12'
PATIENCE = 30


class Session:
    def __init__(self, history, *words, **variables):
        environment = {k: v for k, v in os.environ.items() if k != 'NO_COLOR'}
        environment.update(TERM='xterm', HORNBEAM_HISTORY=history, **variables)
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            os.chdir(HERE)
            os.execvpe(COMMAND[0], [*COMMAND[:2], *words, *COMMAND[2:]], environment)
        self.output = ''
        self.seen = 0
        self.expect('\n?- ' if words else 'leaves.\n\n?- ')

    def expect(self, wanted):
        deadline = time.time() + PATIENCE
        while True:
            text = re.sub(r'\x1b\[[\d;]*[A-Za-z]|\r', '', self.output)
            at = text.find(wanted, self.seen)
            if at >= 0:
                self.seen = at + len(wanted)
                return
            if not select.select([self.terminal], [], [], max(0, deadline - time.time()))[0]:
                raise AssertionError(f'wanted {wanted!r}, got {text[self.seen:]!r}')
            self.output += os.read(self.terminal, 65536).decode(errors='replace')

    def play(self, *steps):
        for keys, wanted in steps:
            # A prompt is printed just before the terminal starts to pass on single keys.
            time.sleep(0.1)
            os.write(self.terminal, keys.encode())
            self.expect(wanted)
        return self

    def end(self):
        self.play((CTRL_D, '% halt'))
        status = os.waitpid(self.pid, 0)[1]
        assert status == 0, f'exit status {status}'

    def close(self):
        try:
            if os.waitpid(self.pid, os.WNOHANG)[0] == 0:
                os.kill(self.pid, signal.SIGKILL)
        except ChildProcessError:
            pass
        os.close(self.terminal)


def interrupted(query):
    return [(f'write(go), nl, {query}.\r', 'go\n'), (CTRL_C, 'Execution Aborted\n?- ')]


CASES = {
    'one key gives the next answer': [('p(X).\r', 'X = 1 '), (';', ';\nX = 2 '), (' ', 'X = 3.\n\n?- ')],
    'a full stop stops': [('p(X).\r', 'X = 1 '), ('.', '.\n\n?- ')],
    'a star gives all answers': [('p(X).\r', 'X = 1 '), ('*', ';\nX = 2 ;\nX = 3.\n\n?- ')],
    'w writes a term out': [
        ('numlist(1, 12, L) ; true.\r', '9|...] '), ('w', '11, 12] '), ('\r', '?- ')],
    'a query spans lines, and is recalled as one': [
        ('X = f( % note\r', '|    '), ('a).\r', 'X = f(a).\n\n?- '), (UP, 'X = f( a).'), ('\r', 'f(a).\n\n?- ')],
    'pasted queries run in turn': [('X = a.\rY =\r\tb.\r', 'X = a.\n\n'), ('', 'Y = b.\n\n?- ')],
    'clauses are typed at [user]': [
        ('[user].\r', '|: '), ('z(1).\r', '|: '), (CTRL_D, 'true.\n\n?- '), ('z(X).\r', 'X = 1.\n\n?- ')],
    'a line is edited': [(f' = ác.{LEFT}{LEFT}b{HOME}X\r', 'X = ábc.\n\n?- ')],
    'the history is searched': [
        ('X = needle.\r', '\n\n?- '), ('Y = hay.\r', '\n\n?- '), (CTRL_R + 'eed', 'X = needle.'),
        ('\r', 'X = needle.\n\n?- ')],
    'Tab completes a predicate': [('atom_le\t', 'atom_length'), ('(abc, N).\r', 'N = 3.\n\n?- ')],
    'Tab lists the choices': [('nb_setv', 'v'), ('\x7f\t', 'nb_setarg'), (CTRL_C, '^C\n?- ')],
    'Tab completes a file': [("exists_file('fam\t", 'family.pl'), ("').\r", 'true.\n\n?- ')],
    'Tab completes a library': [('use_module(library(dcg/ba\t', 'basics'), (')).\r', 'true.\n\n?- ')],
    'Ctrl-C stops a loop and keeps the session': [
        ('assertz(kept(1)).\r', 'true.\n\n?- '), *interrupted('repeat, fail'), ('kept(X).\r', 'X = 1.\n\n?- ')],
    'Ctrl-C passes catch/3': interrupted('stubborn'),
    'Ctrl-C stops a sleep': interrupted('sleep(1000)'),
    'Ctrl-C stops a read': interrupted('read(_)'),
    'Ctrl-C stops a call-back': [
        ('format("~@", [(sleep(1), writeln(user_error, go), repeat, fail)]).\r', 'go\n'),
        (CTRL_C, 'Execution Aborted\n?- '), ('sleep(0.2), X = on.\r', 'X = on.\n\n?- ')],
    'Ctrl-C runs clean-up handlers': [
        ('call_cleanup((writeln(go), repeat, fail), writeln(tidy)).\r', 'go\n'), (CTRL_C, 'tidy\n'), ('', '?- ')],
    'a program reads after its own prompt': [
        ("write('Name? '), read(X).\r", '\nName? '), (f'b.{HOME}a\r', 'X = ab.\n\n?- ')],
    'the debugger creeps, skips, retries and aborts': [
        ('trace, q(3).\r', 'Call: (11) q(3) ? '), ('c', 'creep\n   Call: (12) p(3) ? '),
        ('s', 'skip\n   Exit: (12) p(3) ? '), ('r', 'Call: (12) p(3) ? '), ('a', 'Aborted\n[trace]  ?- ')],
    'the debugger leaps to a spy point': [
        ('spy(r/1).\r', '[debug]  ?- '), ('q(X).\r', '* Call: (11) r(2) ? '), ('l', '* Fail: (11) r(2) ? '),
        ('l', '* Call: (11) r(3) ? '), ('n', 'X = 3.\n\n?- ')],
    'a break level opens and closes': [('break.\r', '[1]  ?- '), (CTRL_D, 'true.\n\n?- ')],
}


def lasting_history(start):
    start().play(('X = lasting.\r', '\n\n?- ')).end()
    start().play((UP + '\r', 'X = lasting.\n\n?- ')).end()


def colour(start):
    for variables, is_coloured in [({}, True), ({'NO_COLOR': '1'}, False)]:
        session = start(**variables).play(('fail.\r', '\n\n?- '), ('X is a.\r', '\n?- '))
        assert bool(re.search(r'\x1b\[[\d;]*m', session.output)) == is_coloured, variables
        session.end()


def data_names(start):
    start('--data', 'stock.csv', 'graph.ttl').play(
        ('row(sto\t', 'stock'), (', _R), X = _R.qu\t', 'quantity'), ('.\r', 'X = 3.\n\n?- '),
        ('rdf(_, trees\t', 'treeschema:'), ('he\t', 'height'), (', _).\r', 'true.\n\n?- ')).end()


def run(about, check):
    sessions = []
    with tempfile.TemporaryDirectory() as folder:
        def start(*words, **variables):
            sessions.append(Session(os.path.join(folder, 'history'), *words, **variables))
            return sessions[-1]
        try:
            check(start)
            return True
        except (AssertionError, OSError) as problem:
            print(f'FAILED {about}: {problem}')
            return False
        finally:
            for session in sessions:
                session.close()


checks = {about: lambda start, steps=steps: start().play(*steps).end() for about, steps in CASES.items()}
checks.update({'the history lasts': lasting_history, 'colour obeys NO_COLOR': colour,
               'Tab completes the names in data': data_names})
results = [run(about, check) for about, check in checks.items()]
print(f'{results.count(True)} passed, {results.count(False)} failed')
sys.exit(not all(results))
