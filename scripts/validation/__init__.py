"""Compare HLYL with every published table: python -m scripts.validation writes docs/validation.md and .csv."""
