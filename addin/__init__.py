"""What the user installs and runs: the Excel and Calc hosts, and the command line."""
