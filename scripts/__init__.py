"""Maintainers' commands that rebuild generated files. Run them from the checkout: python -m scripts.NAME."""
