"""The signals by which the thesaurus tells the apps above it of a change."""

from django.dispatch import Signal

# Words that did not validate may do so now. Sent inside the change's transaction,
# with `sender=Vocabulary` and the `vocabulary`.
vocabulary_changed = Signal()

# Sent with `moved`: for each term, the broader terms that it has begun or ceased to post on.
closure_changed = Signal()

# Sent with the `name` of the family of word lists that has changed, and the `actor`.
word_lists_changed = Signal()
