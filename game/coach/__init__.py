"""The tutorial, explanations, hints and rivals."""
