# The machine chooses as the coin drops.
idle -coin-> left, right
left -tea-> idle
right -coffee-> idle
