from django.dispatch import Signal

# Sent inside the transaction when sheets are added, corrected, voided, or start or stop counting.
#   fishery, actor
#   sheets   the changed `Sheet`s, one or many; read `sheet.counts`
#   lines    all their current `CatchLine`s, so that a receiver needs no query to find it has nothing to do
#   created  true when every one of them is new
sheet_changed = Signal()
