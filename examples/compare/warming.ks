# As late.ks, but the machine first heats the water.
idle -coin-> cold -heat-> paid
paid -tea-> idle
paid -coffee-> idle
