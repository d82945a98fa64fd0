"""`python -m addin` is `hlyl`, for a Python whose scripts are not on the PATH."""

from addin.cli import main

main()
