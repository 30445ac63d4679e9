"""The revised simplex method: one class for each mathematical job."""
