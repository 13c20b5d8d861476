# A message on a lossy link. It is sent again each time it is dropped.
init sent

sent:
dropped: lost
arrived: done

sent -drop-> dropped -resend-> sent
sent -deliver-> arrived -rest-> arrived
