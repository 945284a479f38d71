"""The pages that belong to no app: the home page and first-run set-up."""
