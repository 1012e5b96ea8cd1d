"""The columns that tell series apart or describe them, and series that are not what they seem."""
