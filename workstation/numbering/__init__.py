"""How a serial numbers and dates its issues, as MARC 21 holdings code it (853 with 863)."""
