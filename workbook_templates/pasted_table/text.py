"""Formula pieces for taking pasted text apart."""

from workbook_templates.machinery.formulas import contains_any, first_of, or_else, when
from workbook_templates.machinery.page import quoted

NO_YEAR = "n.d."
TAB = "CHAR(9)"
DIGITS = "0123456789"
FIRST_YEAR, LAST_YEAR = 1500, 2500


def only_if(gate: str, formula: str) -> str:
    """Empty while `gate` is false, and where the formula has nothing to work on."""
    return when(gate, or_else(formula))


def middle_year(year: object) -> str:
    """Of a year, or of a period such as 2000-2002."""
    return f"(LEFT({year},4)+RIGHT({year},4))/2"


def replaced(text: str, *changes: tuple[str, str]) -> str:
    for old, new in changes:
        text = f"SUBSTITUTE({text},{TAB if old == chr(9) else quoted(old)},{quoted(new)})"
    return text


def without(text: str, *parts: str) -> str:
    return replaced(text, *((part, "") for part in parts))


def spaced(text: str, *parts: str) -> str:
    """With single spaces in the place of `parts`."""
    return f"TRIM({replaced(text, *((part, ' ') for part in parts))})"


def tidied(text: str) -> str:
    """Web pages are spaced with no-break spaces."""
    return spaced(text, "\u00a0")


def occurrences(text: str, part: str) -> str:
    return f'(LEN({text})-LEN(SUBSTITUTE({text},{part},"")))'


def speaks_of_females(text: str) -> str:
    return contains_any(text, "female", "women")


def speaks_of_males(text: str) -> str:
    male = contains_any(without(f"LOWER({text})", "female"), "male")
    padded = f'" "&{text}&" "'
    return f"OR({male},{contains_any(padded, ' men ')})"


def field(line: str, separator: str, position: str) -> str:
    """With each separator as wide as the whole line, the n-th stretch of that width holds the n-th field."""
    width = f"LEN({line})"
    return f'TRIM(MID(SUBSTITUTE({line},{separator},REPT(" ",{width})),({position}-1)*{width}+1,{width}))'


def to_number(text: str) -> str:
    return f'_xlfn.NUMBERVALUE({text},".",",")'


def decimal(text: str) -> str:
    """The number in a text with a decimal point or a decimal comma."""
    return to_number(replaced(text, (",", ".")))


def is_text(cells: str) -> str:
    """Text sorts above every number. ISTEXT on a range of formulas is unreliable in LibreOffice."""
    return f"({cells}>1E+300)"


def is_digit(character: str) -> str:
    return f'ISNUMBER(FIND(LEFT({character}&"x"),"{DIGITS}"))'


def begins_with_year(text: str) -> str:
    start = to_number(f"LEFT({text},4)")
    return or_else(f"AND({is_digit(f'MID({text},4,1)')},{start}>={FIRST_YEAR},{start}<={LAST_YEAR})", "FALSE")


def is_year_label(text: str) -> str:
    return f'OR(LEFT({text},4)="{NO_YEAR}",{begins_with_year(text)})'


def year_value(text: str, year: str = "") -> str:
    """A single year as a number, and a period such as 2017/19 as the text 2017-2019.

    `year` refers to the first year as a number, where a cell has it.
    """
    year = year or to_number(f"LEFT({text},4)")
    return first_of(
        (f"LEN({text})=4", year),
        (f"LEN({text})=7", f'{year}&"-"&LEFT({text},2)&RIGHT({text},2)'),
        (f"LEN({text})=9", f'{year}&"-"&RIGHT({text},4)'),
        otherwise=text,
    )
