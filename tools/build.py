"""Build the book, with every warning an error. Arguments pass on to Jupyter Book."""

import sys

from pensionlib._home import ROOT

COMMAND = [sys.executable, "-m", "tools.build"]

if __name__ == "__main__":
    from jupyter_book.cli.main import main

    main(["build", str(ROOT), "--warningiserror", "--nitpick", "--keep-going", *sys.argv[1:]])
