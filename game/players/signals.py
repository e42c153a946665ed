from django.dispatch import Signal

# Sent with `guest` and `into`, inside a transaction, just before the guest is deleted.
# An app that stores anything for players moves it over to `into`.
guest_merged = Signal()
