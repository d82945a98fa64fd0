"""The look of every sheet."""

from dataclasses import dataclass, replace
from functools import cache

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle

NAVY, BLUE, ORANGE, GREEN, PURPLE, GREY = "1F3864", "2E75B6", "D9730D", "3B8A4E", "7B52A1", "6B7280"
RED, RULE_COLOUR, PALE_BLUE, PALE_YELLOW = "B42318", "C9CED6", "E3EDF8", "FFF7D6"
# A tab's colour says what its sheet is for.
INPUT_TAB, RESULT_TAB, WORKING_TAB = "F2C230", BLUE, "A6ADB8"


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    size: int = 10
    bold: bool = False
    colour: str = "1A1A1A"
    fill: str = ""
    align: str = "general"
    wrap: bool = False
    rule: bool = False
    boxed: bool = False
    indent: int = 0
    vertical: str = "center"
    underlined: bool = False
    shrink: bool = False

    def showing(self, number_format: str) -> "Style":
        return _showing(self, number_format)


@cache
def _showing(style: Style, number_format: str) -> Style:
    return replace(style, number_format=number_format)


@cache
def parts(style: Style) -> dict[str, object]:
    line = Side(style="thin", color=RULE_COLOUR)
    underline = Border(bottom=line) if style.rule else Border()
    return {
        "number_format": style.number_format,
        "font": Font(
            name="Calibri",
            size=style.size,
            bold=style.bold,
            color=style.colour,
            u="single" if style.underlined else None,
        ),
        "fill": _fill(style.fill) if style.fill else PatternFill(),
        "alignment": Alignment(
            style.align, style.vertical, wrap_text=style.wrap, shrink_to_fit=style.shrink, indent=style.indent
        ),
        "border": Border(line, line, line, line) if style.boxed else underline,
    }


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


WHITE = _fill("FFFFFF")

TEXT = Style(align="left")
RULED_TEXT = Style(align="left", wrap=True, rule=True)
TITLE = Style(size=15, bold=True, colour=NAVY)
SUBTITLE = Style(size=11, colour=GREY)
HEADLINE = Style(size=11, bold=True, colour=NAVY)
SMALL_HEADLINE = Style(size=9, bold=True, colour=GREY, align="left", rule=True, vertical="bottom")
SMALL_TEXT = Style(size=9, colour=GREY, align="left")
NOTE = replace(SMALL_TEXT, wrap=True)
TOP_NOTE = replace(NOTE, vertical="top")
PARAGRAPH = Style(align="left", wrap=True, vertical="top")
LINK = Style(colour="0B57D0", align="left", underlined=True)
INDENTED_LINK = replace(LINK, indent=2)
HINT = replace(SMALL_TEXT, indent=1)
HEADER = Style(bold=True, colour="FFFFFF", fill=NAVY, align="right", wrap=True)
LEFT_HEADER = replace(HEADER, align="left")
ADDED_HEADER = replace(HEADER, fill=BLUE)
LABEL = Style(align="left", rule=True)
INDENTED_HEADER = replace(LEFT_HEADER, indent=1)
INDENTED_LABEL = replace(LABEL, indent=1)
INDENTED_TEXT = replace(TEXT, indent=1)
RULED_NOTE = replace(NOTE, rule=True)
INPUT_LABEL = Style(bold=True, align="right", indent=1)
INPUT = Style(colour="0000C0", fill=PALE_YELLOW, align="left", boxed=True)
FITTING_INPUT = replace(INPUT, shrink=True)
NUMBER_INPUT = replace(INPUT, align="right")
STATUS = Style(fill="F2F4F7", align="left", wrap=True, indent=1)
SMALL_STATUS = replace(STATUS, size=9)
NUMBER = Style(align="right")
RESULT = Style("0.00", align="right", rule=True)
KEY_RESULT = replace(RESULT, bold=True, fill=PALE_BLUE)
DIFFERENCE = RESULT.showing("[>=0.005]+0.00;[<=-0.005]-0.00;0.00")
KEY_LABEL = replace(LABEL, bold=True, fill=PALE_BLUE)
KEY_DIFFERENCE = replace(DIFFERENCE, bold=True, fill=PALE_BLUE)
# A bar shows its value in this format, so that a part of 0 gets no label.
BAR_VALUE = RESULT.showing("0.0;-0.0;;")

GOOD = DifferentialStyle(font=Font(color="1E6B34"), fill=_fill("E6F4EA"))
CAUTION = DifferentialStyle(font=Font(color="8A4B00"), fill=_fill("FFEBCC"))
BAD = DifferentialStyle(font=Font(color=RED, bold=True), fill=_fill("FDE7E5"))
FADED = DifferentialStyle(font=Font(color="9AA0A6"))
OUT_OF_DATE = DifferentialStyle(font=Font(color="9AA0A6", strike=True))

COLUMN_FORMATS = {
    "Year": "0",
    "Age": "0",
    "mx": "0.00000",
    "qx": "0.00000",
    "ax": "0.00",
    **dict.fromkeys(("lx", "dx", "Lx", "Tx"), "#,##0"),
    "ex": "0.00",
}


def working(number_format: str) -> Style:
    """The look of a working column. The format "@" is for text."""
    return INDENTED_TEXT if number_format == "@" else NUMBER.showing(number_format)
