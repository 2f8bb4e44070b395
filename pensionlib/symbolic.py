"""SymPy tools for the notebooks: the normal law by name, and checks that fail loudly."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy as sp
from IPython.display import Math
from scipy.special import ndtr

from pensionlib._checks import DomainError
from pensionlib.markets._lognormal import normal_density

__all__ = ["Phi", "formulas", "gaussian_integral", "numeric", "phi", "verify"]


def _call(name: str, argument: str, power: str | None) -> str:
    return rf"{name}{f'^{{{power}}}' if power else ''}\!\left({argument}\right)"


class phi(sp.Function):  # type: ignore[misc]
    """The standard normal density, kept unexpanded so that formulas stay readable."""

    @classmethod
    def eval(cls, x: Any) -> Any:
        return sp.S.Zero if x.is_infinite else None

    def fdiff(self, argindex: int = 1) -> Any:
        return -self.args[0] * self

    def _eval_rewrite_as_exp(self, x: Any, **_: Any) -> Any:
        return sp.exp(-(x**2) / 2) / sp.sqrt(2 * sp.pi)

    def _eval_evalf(self, precision: int) -> Any:
        # SymPy would otherwise call mpmath's phi, the golden ratio, with x as its precision.
        return self.rewrite(sp.exp)._eval_evalf(precision) if self.is_number else None

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _call(r"\varphi", printer._print(self.args[0]), exp)


class Phi(sp.Function):  # type: ignore[misc]
    """The standard normal distribution function."""

    @classmethod
    def eval(cls, x: Any) -> Any:
        return {sp.oo: sp.S.One, -sp.oo: sp.S.Zero, sp.S.Zero: sp.S.Half}.get(x)

    def fdiff(self, argindex: int = 1) -> Any:
        return phi(self.args[0])

    def _eval_rewrite_as_erf(self, x: Any, **_: Any) -> Any:
        return (1 + sp.erf(x / sp.sqrt(2))) / 2

    def _eval_evalf(self, precision: int) -> Any:
        if not self.is_number:
            return None
        return (sp.erfc(-self.args[0] / sp.sqrt(2)) / 2)._eval_evalf(precision)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return _call(r"\Phi", printer._print(self.args[0]), exp)


def gaussian_integral(integrand: Any, limits: tuple[Any, Any, Any]) -> Any:
    """Integrate a sum of terms ``(a + b*x) * exp(quadratic in x)`` by completing each square.

    Args:
        integrand: A SymPy expression, which may contain :class:`phi`.
        limits: The variable, the lower limit and the upper limit, as for ``sympy.integrate``.

    Examples:
        >>> z, c = sp.symbols("z c", real=True)
        >>> gaussian_integral(sp.exp(z) * phi(z), (z, -sp.oo, c))
        exp(1/2)*Phi(c - 1)
    """
    x, low, high = limits
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(integrand, deep=False)):
        factors = sp.Mul.make_args(term.rewrite(phi, sp.exp))
        exponent = sp.Add(*(f.exp for f in factors if isinstance(f, sp.exp)))
        linear = sp.Mul(*(f for f in factors if not isinstance(f, sp.exp)))
        curvature = sp.simplify(-sp.diff(exponent, x, 2))
        if curvature.has(x) or not curvature.is_positive or sp.diff(linear, x, 2) != 0:
            raise DomainError(f"integrand must be linear in {x} times a normal curve, got {term}")
        width = 1 / sp.sqrt(curvature)
        centre = sp.expand(sp.diff(exponent, x).subs(x, 0) / curvature)
        height = sp.exp(sp.expand(exponent.subs(x, centre))) * sp.sqrt(2 * sp.pi) * width
        a, b = (
            end if end.is_infinite else _tidy((end - centre) / width) for end in sp.S((low, high))
        )
        mass = Phi(_tidy(-a)) if b == sp.oo else Phi(b) - Phi(a)
        total += height * linear.subs(x, centre) * mass
        total += height * sp.diff(linear, x) * width * (phi(a) - phi(b))
    return total


def _tidy(argument: Any) -> Any:
    return sp.together(sp.expand(argument))


def verify(what: str, left: Any, right: Any) -> None:
    """Prove that two expressions are equal for all values of their symbols, and say so.

    Raises:
        AssertionError: If SymPy cannot reduce their difference to zero.

    Examples:
        >>> x = sp.Symbol("x", real=True)
        >>> verify("symmetry", Phi(x) + Phi(-x), 1)
        ✓ symmetry: proved
    """

    def one_sided(x: Any) -> Any:
        x = sp.expand(x)
        return 1 - Phi(-x) if x.could_extract_minus_sign() else Phi(x)

    difference = sp.sympify(left - right).replace(Phi, one_sided).rewrite(phi, sp.exp)
    difference = sp.expand(difference)
    if difference != 0 and (difference := sp.simplify(difference)) != 0:
        raise AssertionError(f"{what}: the two sides differ by {difference}")
    print(f"✓ {what}: proved")


def numeric(arguments: Sequence[Any], expression: Any) -> Callable[..., Any]:
    """``sympy.lambdify`` for expressions in :class:`Phi` and :class:`phi`."""
    names = {"Phi": ndtr, "phi": normal_density}
    function: Callable[..., Any] = sp.lambdify(arguments, expression, [names, "scipy", "numpy"])
    return function


def formulas(named: Mapping[str, Any], terms_per_line: int | None = None) -> Math:
    """Typeset ``name = expression`` lines, aligned.

    Args:
        named: Each left side, in LaTeX, with its SymPy expression.
        terms_per_line: Break long sums after this many terms.
    """
    lines = []
    for name, expression in named.items():
        terms = sp.sympify(expression).as_ordered_terms()
        terms.sort(key=lambda term: bool(term.could_extract_minus_sign()))  # lead with a plus
        size = terms_per_line or len(terms)
        signed = [
            f"- {_latex(-term)}" if term.could_extract_minus_sign() else f"+ {_latex(term)}"
            for term in terms
        ]
        rows = [" ".join(signed[i : i + size]) for i in range(0, len(signed), size)]
        lines.append(f"{name} &= " + r" \\ &\quad ".join(rows).removeprefix("+ "))
    return Math(r"\begin{aligned}" + r" \\[4pt] ".join(lines) + r"\end{aligned}")  # type: ignore[no-untyped-call]


def _latex(term: Any) -> str:
    text: str = sp.latex(term, ln_notation=True)
    return rf"\left({text}\right)" if term.is_Add else text
