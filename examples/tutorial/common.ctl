invariant:   AG !(crit1 & crit2)    # never both at once
reachable:   EF crit1               # it can happen
no_deadlock: AG !deadlock           # every reachable state has a step
recovery:    AG EF !(wait1 | crit1) # it can always become idle again
response:    AG (wait1 -> AF crit1) # every request is served
precedence:  A[!crit1 W wait1]      # no entry before the first request
