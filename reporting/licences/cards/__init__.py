"""Card payments through Stripe Checkout. No function here calls Stripe inside a transaction.

A webhook only says where to look: the state is then read from Stripe, so order and repeats do not matter.
"""
