import pytest
import sympy as sp
from scipy.integrate import quad
from scipy.stats import norm

from pensionlib import DomainError
from pensionlib.symbolic import Phi, formulas, gaussian_integral, numeric, phi, verify

x, a = sp.symbols("x a", real=True)
s = sp.Symbol("s", positive=True)


@pytest.mark.parametrize("ends", [(-sp.oo, 1), (a, sp.oo), (-1, 2), (-sp.oo, sp.oo)])
def test_gaussian_integral_agrees_with_quadrature(ends):
    integrand = (2 + 3 * x) * sp.exp(a * x) * phi((1 - x) / s) - phi(x)
    values = {a: 0.3, s: 0.7}
    limits = [float(sp.S(end).subs(values).subs({sp.oo: 30, -sp.oo: -30})) for end in ends]
    expected = quad(numeric([x], integrand.subs(values)), *limits)[0]
    assert numeric([a, s], gaussian_integral(integrand, (x, *ends)))(0.3, 0.7) == pytest.approx(
        expected
    )


@pytest.mark.parametrize("integrand", [x**2 * phi(x), sp.exp(x), Phi(x) * phi(x), phi(x**2)])
def test_other_integrands_are_refused(integrand):
    with pytest.raises(DomainError, match="normal curve"):
        gaussian_integral(integrand, (x, 0, 1))


def test_derivatives_match_sympys_error_function():
    assert sp.simplify(Phi(x).rewrite(sp.erf).diff(x, 2) - Phi(x).diff(x, 2).rewrite(sp.exp)) == 0


def test_verify_can_fail():
    with pytest.raises(AssertionError, match="wrong sign"):
        verify("wrong sign", Phi(x + s), Phi(x - s))


def test_formulas_keep_signs_across_lines():
    text = formulas({"y": x - a * (s + 1)}, terms_per_line=1).data
    assert r"y &= x \\ &\quad - a \left(s + 1\right)" in text


def test_numbers_evaluate():
    assert [float(phi(-1)), float(Phi(-1))] == pytest.approx([norm.pdf(-1), norm.cdf(-1)])


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ((a + 1 / s) * Phi(x), r"\left(a + \frac{1}{s}\right) \Phi"),
        ((a + 1) / s * Phi(x), r"\frac{a + 1}{s}\, \Phi"),
        (a * (Phi(x) + 1) / s, r"\frac{a \left(\Phi\!\left(x\right) + 1\right)}{s}"),
        (1 - a / s * sp.exp(x), r"1 - \frac{a}{s}\, e^{x}"),
    ],
)
def test_formulas_keep_their_brackets(expression, shown):
    assert shown in formulas({"y": expression}).data
