"""`hlyl fill` tells a user's edits from a workbook's own cells by a record, which must follow the sheets."""

from scripts.record_layout import layout_of, workbooks
from scripts.shared_data import ROOT
from workbook_templates.life_table.carrying.layout import layout
from workbook_templates.life_table.content import FORMAT_VERSION


def test_the_present_format_is_recorded_as_it_is_built(tmp_path):
    is_stale = layout_of(list(workbooks(ROOT, "portable", tmp_path))) != layout(FORMAT_VERSION, "portable")
    assert not is_stale, (
        "Raise the format's version if it is released, and run: python -m scripts.record_layout"
    )
