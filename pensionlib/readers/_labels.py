"""What the words in a table mean: the roles of columns, and labels of ages, years and sexes."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Any

Band = tuple[float, float]
"""From the first age up to, and not including, the second."""

ALL_AGES, UNKNOWN_AGE, OPEN_AGE = (-1.0, -1.0), (-2.0, -2.0), (math.inf, math.inf)

_ROLES = {
    "age": "age ages agegrp agegroup ageclass ageband agerange agelabel agelabels agecodes "
    "ageinyears ageyears x alter altersgruppe leeftijd edad eta",
    "year": "year years time timeperiod period date yearfrom referencedate calendaryear jahr jaar "
    "annee ano anno",
    "geo": "geo location country countryname countrycode region entity refarea locid locationcode "
    "iso3 iso3code iso2code geolabels geocodes geopoliticalentity regionsubregioncountryorarea",
    "variant": "variant projection scenario typeofprojection projectionvariant",
    "sex": "sex gender geschlecht sexe sexo",
    "unit": "unit units unitofmeasure unitmeasure",
    "value": "value obsvalue observationvalue population pop count counts persons people n number "
    "inhabitants totalpopulation",
    "male": "male males men m popmale malepopulation populationmale boys "
    "mannlich manner hommes mannen hombres maschi",
    "female": "female females women f popfemale femalepopulation populationfemale "
    "girls weiblich frauen femmes vrouwen mujeres femmine",
    "total": "total t all both bothsexes poptotal insgesamt ensemble totaal totale",
}
_ROLE_OF = {name: wanted for wanted, names in _ROLES.items() for name in names.split()}
_UNIT_WORDS = re.compile(r"\(.*\)|\[.*\]|(\b|_)(in )?(thousands?|millions?|'?000s?)\b", re.I)
_YEAR = re.compile(r"(?<![\d.,])(1[5-9]\d\d|2[0-4]\d\d)(?!\d)")
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # full-width digits and signs
_AGES: list[tuple[re.Pattern[str], Any]] = [
    (re.compile(pattern), band)
    for pattern, band in [
        (r"(\d+)(?:[.,]0+)?", lambda a: (a, a + 1)),
        (r"(?:from)?(\d+)(?:-|to|_|bis)(\d+)", lambda a, b: (a, b + 1)),
        (r"(?:_lt|<|under|lessthan|below)(\d+)", lambda a: (0, a)),
        (r"(?:_le|<=|≤|upto)(\d+)", lambda a: (0, a + 1)),
        (r"(\d+)(?:\+|_?plus|-|(?:and|or|&)(?:over|older|more|above|up))", lambda a: (a, math.inf)),
        (r"(\d+)(?:undmehr|undälter|(?:et|ou)plus|(?:en|of)ouder|ymás)", lambda a: (a, math.inf)),
        (r"(?:_ge|>=|≥)(\d+)", lambda a: (a, math.inf)),
    ]
]


def clean(text: str) -> str:
    """Without padding, invisible marks, or the ' or ``="..."`` that guards text in Excel."""
    text = text.strip()
    if not text.isascii():
        text = re.sub(r"\s", " ", unicodedata.normalize("NFC", text)).translate(_NARROW)
        text = re.sub("[\ufeff\u200b-\u200f\u00ad]", "", re.sub("[\u2010-\u2015\u2212]", "-", text))
    if text.startswith(("'", "=")):
        text = re.sub(r"""^(?:="(.*)"|'(.*?)'?)$""", lambda m: m[1] or m[2] or "", text)
    return text.strip().removesuffix("\x1a")


@lru_cache(maxsize=10_000)
def key(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).casefold()


def role(name: str) -> str | None:
    """What a column of this name holds."""
    return _ROLE_OF.get(key(_UNIT_WORDS.sub("", re.split(r"[:\\]", name)[0])))


def sex(label: str) -> str | None:
    """``"male"``, ``"female"`` or ``"total"``."""
    found = role(label)
    return found if found in ("male", "female", "total") else None


def years_in(label: str) -> set[int]:
    """The calendar years that a label mentions."""
    return set(map(int, _YEAR.findall(re.sub(r"^([12])[,. ']?(\d{3})([.,]0+)?$", r"\1\2", label))))


def words(name: str) -> list[str]:
    """The runs of letters in a column's name."""
    return re.findall(r"[^\W\d_]+", name)


def is_number(label: str) -> bool:
    """Whether an age is a bare number, which may also stand for the start of a band."""
    return bool(_AGES[0][0].fullmatch(label))


def band(label: str) -> Band | None:
    """The ages that a label covers, or one of the three special bands."""
    text = re.sub(r"\s|years?|yrs?|aged?_?|old\b", "", label.split(":")[0].casefold())
    text = text.removeprefix("y")
    if re.match(r"(grand|sub)?total|all|sum|insgesamt|totaal|ensemble", text):
        return ALL_AGES
    if re.match(r"unk|notstated", text):
        return UNKNOWN_AGE
    if re.match(r"_?open", text):
        return OPEN_AGE
    for pattern, ends in _AGES:
        if match := pattern.fullmatch(text):
            low, high = ends(*map(float, match.groups()))
            return (low, high) if low < high and low <= 150 else None
    return None
