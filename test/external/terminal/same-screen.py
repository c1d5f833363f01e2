"""Types the same queries at swipl and at Hornbeam in tmux, and compares the screens."""
import os
import subprocess
import sys
import tempfile
import time

HERE = os.path.dirname(os.path.abspath(__file__))
COMMANDS = {
    'swipl': 'swipl -f none family.pl',
    'hornbeam': 'env HORNBEAM_HISTORY= node ../../../dist/cli.cjs family.pl',
}
folder = tempfile.TemporaryDirectory()


def tmux(*words):
    command = ['tmux', '-f', os.devnull, '-S', os.path.join(folder.name, 'socket'), *words]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def screen(name):
    return tmux('capture-pane', '-p', '-t', name).rstrip()


def until(name, is_ready):
    deadline = time.time() + 15
    while not is_ready(screen(name)) and time.time() < deadline:
        time.sleep(0.03)


def send(name, text):
    """Types the text, and waits for the screen to change."""
    before = screen(name)
    tmux('send-keys', '-t', name, '-H', *(f'{byte:x}' for byte in text.encode()))
    until(name, lambda now: now != before)
    time.sleep(0.05)


def ask(name, query, keys):
    start = len(screen(name)) - len('?-')
    lines = query.split('\\n')
    for line in lines:
        count = screen(name).count('\n')
        send(name, line + '\r')
        until(name, lambda now: now.count('\n') > count)
    for key in keys:
        if not screen(name).endswith('\n?-'):
            send(name, key)
    until(name, lambda now: now.endswith('\n?-'))
    return screen(name)[start:]


with open(os.path.join(HERE, 'queries.txt'), encoding='utf8') as file:
    cases = [line.rstrip('\n').partition(' <<< ') for line in file if not line.startswith('#')]
failed = 0
try:
    for name, command in COMMANDS.items():
        tmux('new-session', '-d', '-s', name, '-x', '120', '-y', '600', '-c', HERE, command)
        until(name, lambda now: now.endswith('\n?-'))
    for query, _, keys in cases:
        theirs, ours = (ask(name, query, keys) for name in COMMANDS)
        if theirs != ours:
            failed += 1
            print(f'--- swipl\n{theirs}\n--- hornbeam\n{ours}\n')
finally:
    tmux('kill-server')
print(f'{len(cases) - failed} passed, {failed} failed')
sys.exit(failed > 0)
