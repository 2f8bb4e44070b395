"""Self-checks for the coding exercises. Each chapter has its own in ``exercises.toml``."""

import tomllib
from functools import cache
from typing import Any

import numpy as np

from pensionlib._checks import DomainError
from pensionlib._home import BOOK
from pensionlib.show._markdown import Typeset


@cache
def exercises() -> dict[str, dict[str, Any]]:
    """By each exercise's label."""
    files = sorted(BOOK.glob("*/exercises.toml"))
    return {
        label: task for f in files for label, task in tomllib.loads(f.read_text("utf-8")).items()
    }


def self_check(label: str, answer: object) -> Typeset:
    """Say whether the answer to an exercise is right, with a hint if it is not.

    Examples:
        >>> self_check("withprofits-ex-count", None)
        Not answered yet. Set `answer` in the cell above.
    """
    if not isinstance(label, str) or label not in exercises():
        raise DomainError(f"label must be one of {', '.join(exercises())}, got {label!r}")
    task = exercises()[label]
    if answer is None or answer is ...:
        return Typeset("Not answered yet. Set `answer` in the cell above.")
    right = np.ravel(task["right"])
    try:
        given = np.ravel(np.asarray(answer, dtype=float))
    except (TypeError, ValueError):
        given = np.empty(0)
    if given.size != right.size:
        wanted = "one number" if right.size == 1 else f"a list of {right.size} numbers"
        return Typeset(f"✗ Wrong: the answer should be {wanted}. {task['ask']}")
    if (abs(given - right) <= task["within"]).all():
        return Typeset("✓ Right.")
    return Typeset(f"✗ Wrong. Hint: {task['hint']}")
