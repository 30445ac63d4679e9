"""Arrays by label: one sparse axis with named levels, and its alignment with dicts and pandas objects."""
