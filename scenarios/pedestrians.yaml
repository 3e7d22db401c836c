# People on foot among street-level sites: 3GPP UMi, 200 m apart.
name: pedestrians
network: { site_distance_m: 200, antennas: 64 }
radio:
  path_loss: { model: umi }
users:
  mobility: { speed_kmh: 4 }
  groups: # each takes the mobility above, with its own changes
    - share: 3 # walking along the streets
      mobility: { model: manhattan, street_spacing_m: 80 }
    - share: 1 # strolling and stopping
      mobility: { model: random-waypoint, speed_kmh: 3, pause_s: 30 }
