"""The numerics behind *Pension Mathematics*.

Import the part you need, for instance ``from pensionlib import credit, markets``.
Rates are decimals, and input outside a model's domain raises :class:`DomainError`.
"""

from pensionlib._checks import DomainError

__all__ = ["DomainError"]
