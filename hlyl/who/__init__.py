"""WHO's life expectancy and healthy life expectancy: places, releases, and where they are kept."""
