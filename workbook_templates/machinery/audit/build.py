"""Put a workbook's checks together."""

from collections.abc import Callable, Sequence

from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.against_python import Kept, compare_with_python
from workbook_templates.machinery.audit.formulas_in_place import FAULT, TYPED_OVER
from workbook_templates.machinery.audit.sheet import Audit, Checks
from workbook_templates.machinery.formulas import first_said, when


def conclude(
    audit: Audit,
    check_results: Callable[[Checks], None],
    kept: Kept,
    advice: str,
    is_read: str = "TRUE",
    earlier: Sequence[str] = (),
) -> None:
    """Call this last, when the sheets have all their formulas.

    `advice` says where the user's figures belong. `is_read` is false where the workbook refuses figures that Python
    takes, or that the user has added beside the inputs. `earlier` refers to other checks' messages, which come first.
    """
    checks = Checks(audit, "These cells hold their formulas, and the right values")
    check_results(checks)
    typed_over = checks.message(f"{TYPED_OVER} {advice}")
    differs = compare_with_python(audit, kept, is_read)
    audit.page.formula("A3", first_said(*earlier, typed_over, differs), styles.SMALL_TEXT, FAULT)


def unless_faulty(formula: str) -> str:
    """For a status: the audit's message comes first."""
    return when(f'{FAULT}=""', formula, FAULT)
