"""The add-in for LibreOffice Calc: Basic wrappers, a bridge in Calc's own Python, and a worker in ours."""
