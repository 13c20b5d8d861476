# Every path ends up in p for good, so F G p holds. But the path that stays in `early` could always still pass
# through `gap`, so AF AG p fails.
early: p
gap:
late: p

early -> early, gap
gap -> late -> late
