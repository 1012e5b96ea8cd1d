"""Controls, figures, messages and upload boxes, for any page."""
