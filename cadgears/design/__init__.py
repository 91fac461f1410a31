"""What every family is built on: the base class, its keys, and the search for a finding's fix."""
