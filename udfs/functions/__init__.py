"""The worksheet functions by subject. Importing a module enters its functions in the catalogue."""

from udfs.catalogue import FUNCTIONS

# In the order of the reference.
from udfs.functions import extended, estimates, models, tables, surveys  # isort: skip

__all__ = ["FUNCTIONS", "estimates", "extended", "models", "surveys", "tables"]
