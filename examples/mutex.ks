# Two processes share a lock. In a state's name, each is idle (i), waiting (w) or critical (c).
# Where both wait, the one that asked first is written in capitals, and goes first.
init ii

wi: wait1
iw: wait2
ci: crit1
ic: crit2
Ww: wait1, wait2
wW: wait1, wait2
cw: crit1, wait2
wc: wait1, crit2

ii -> wi, iw
wi -> ci, Ww
iw -> ic, wW
Ww -> cw
wW -> wc
# A process may stay in its critical section for as long as it likes.
ci -> ci, ii, cw
ic -> ic, ii, wc
cw -> cw, iw
wc -> wc, wi
