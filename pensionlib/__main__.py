"""``python -m pensionlib``: the same as the ``pensionlib`` command."""

from pensionlib._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
