"""Instructions that float over a sheet, so that no paste or deletion can mix them with its cells."""

from collections.abc import Callable, Sequence

from openpyxl.utils.cell import get_column_letter

from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.sheet_data import escape

_PIXEL, _POINT = 9525, 12700
# For the workbook's font, Calibri 11: a digit's width and a column's in pixels, and a row's height in points.
_DIGIT, _USUAL_WIDTH, _USUAL_HEIGHT = 7, 64, 15
_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"


def text_box(page: Page, box: tuple[int, int, int, int], heading: str, paragraphs: Sequence[str]) -> None:
    """`box` is left, top, width and height in pixels. A sheet has one, and then no chart.

    Excel places even a box that does not move with the cells by those at its corners, so set their sizes first.
    """
    left, top, width, height = (pixels * _PIXEL for pixels in box)
    text = _paragraph(heading, 12, styles.NAVY, True) + "".join(
        _paragraph(paragraph, 10, styles.TEXT.colour, False) for paragraph in paragraphs
    )
    page.workbook.text_boxes[page.sheet.title] = (
        f'<wsDr xmlns="{_SCHEMAS}/drawingml/2006/spreadsheetDrawing" xmlns:a="{_SCHEMAS}/drawingml/2006/main">'
        f'<twoCellAnchor editAs="absolute"><from>{_corner(page, left, top)}</from>'
        f"<to>{_corner(page, left + width, top + height)}</to>"
        '<sp><nvSpPr><cNvPr id="2" name="Instructions"/><cNvSpPr txBox="1"/></nvSpPr>'
        f'<spPr><a:xfrm><a:off x="{left}" y="{top}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>'
        f'<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>{_colour(styles.PALE_BLUE)}'
        f"<a:ln>{_colour(styles.RULE_COLOUR)}</a:ln></spPr>"
        f'<txBody><a:bodyPr wrap="square" lIns="{12 * _PIXEL}" tIns="{8 * _PIXEL}" anchor="t"/>{text}</txBody>'
        '</sp><clientData fPrintsWithSheet="0"/></twoCellAnchor></wsDr>'
    )


def _colour(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>'


def _paragraph(text: str, size: int, colour: str, bold: bool) -> str:
    return (
        '<a:p><a:pPr algn="l"><a:spcAft><a:spcPts val="600"/></a:spcAft></a:pPr>'
        f'<a:r><a:rPr lang="en-GB" sz="{size * 100}" b="{bold:d}">{_colour(colour)}'
        f'<a:latin typeface="Calibri"/></a:rPr><a:t>{escape(text)}</a:t></a:r></a:p>'
    )


def _corner(page: Page, x: int, y: int) -> str:
    def width(column: int) -> int:
        letter, columns = get_column_letter(column), page.sheet.column_dimensions
        return _PIXEL * (int(_DIGIT * columns[letter].width) if letter in columns else _USUAL_WIDTH)

    def height(row: int) -> int:
        return round(_POINT * page.row_heights.get(row, _USUAL_HEIGHT))

    return _cell_at("col", x, width) + _cell_at("row", y, height)


def _cell_at(tag: str, distance: int, size: Callable[[int], int]) -> str:
    passed = 0
    while distance >= size(passed + 1):
        passed += 1
        distance -= size(passed)
    return f"<{tag}>{passed}</{tag}><{tag}Off>{distance}</{tag}Off>"


def add_text_boxes(parts: dict[str, bytes], workbook: Book) -> None:
    """Add the boxes to the parts of a saved file. openpyxl cannot write them."""
    for title, drawing in workbook.text_boxes.items():
        number = workbook.sheetnames.index(title) + 1
        name, sheet = f"/xl/drawings/box{number}.xml", f"xl/worksheets/sheet{number}.xml"
        parts[name[1:]] = drawing.encode()
        parts[f"xl/worksheets/_rels/sheet{number}.xml.rels"] = (
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{_RELATIONS}/drawing" Target="{name}"/></Relationships>'
        ).encode()
        kind = "application/vnd.openxmlformats-officedocument.drawing+xml"
        for part, end, addition in (
            (sheet, "</worksheet>", f'<drawing xmlns:r="{_RELATIONS}" r:id="rId1"/>'),
            ("[Content_Types].xml", "</Types>", f'<Override PartName="{name}" ContentType="{kind}"/>'),
        ):
            parts[part] = parts[part].replace(end.encode(), (addition + end).encode())
