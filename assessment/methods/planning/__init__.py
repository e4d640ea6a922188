"""Methods that look ahead: the size of a tagging study, and what a rule would have done."""
