"""From a file to a form: load it, decode it, scan it into a draft, and assemble the draft."""
