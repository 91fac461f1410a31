"""The casing of `covers` and of the ball and compound drives: a middle wheel between two covers."""
