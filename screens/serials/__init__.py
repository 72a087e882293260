"""The screens of journals: check-in, claims, binding and subscriptions."""
