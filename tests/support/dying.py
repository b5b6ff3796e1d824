"""Runs the command line in a process that is killed outright at its Nth write: `python dying.py N ARGUMENTS...`.

A write is an SQL statement that changes something, a commit, or the renaming of a file into place.
With N at 0 the process lives, and its last line says how many writes it made.
"""

import atexit
import os
import signal
import sqlite3
import sys

from slipbook.cli import main

fatal = int(sys.argv.pop(1))
writes = 0
connect = sqlite3.connect


def count():
    global writes
    writes += 1
    if writes == fatal:
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


def traced(path, **options):
    connection = connect(path, **options)
    if path != ":memory:":
        # A tiny cache makes SQLite write to the file before the commit, as it does with a real book.
        connection.execute("PRAGMA cache_size = 1")
        connection.set_trace_callback(lambda sql: count() if sql.startswith(("INSERT", "COMMIT")) else None)
    return connection


sqlite3.connect = traced
sys.addaudithook(lambda event, arguments: count() if event == "os.rename" and ".pyc" not in str(arguments) else None)
atexit.register(lambda: print(writes))
main()
