# Which costs more as users speed up: pilot contamination, or the ageing of the channel?
scenario: city
set: { duration_s: 15, assignment.scheme: greedy-lap }
replications: 8
vary:
  users.mobility.speed_kmh: [30, 45, 55, 65, 75, 90, 120, 200]
cases:
  as it is: {}
  no contamination: { radio.contamination: false }
  no ageing: { radio.channel_ageing: false }
