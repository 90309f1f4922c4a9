"""The independent check of witness words and of lower bounds. It shares nothing with the searches."""
