# Two gears, of two and three teeth, each with one marked tooth.
start -> a0, b0
a0 -> a1 -> a0
b0 -> b1 -> b2 -> b0
a1: mark
b2: mark
