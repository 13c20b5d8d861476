# The customer pays, then chooses.
idle -coin-> paid
paid -tea-> idle
paid -coffee-> idle
