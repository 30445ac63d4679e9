"""From a form to a file: lay it out, escape its names, print it, and put it in place."""
