"""The columns of abundances with their errors and effort, their codes, and their scale."""
