# Fast traffic, east and west, under macro sites: 3GPP UMa, 500 m apart.
name: highway
network: { site_distance_m: 500 }
radio:
  path_loss: { model: uma }
  block_ms: 0.5 # at 120 km/h, a channel does not last a millisecond
users:
  per_cell: 6
  mobility: { speed_kmh: 120, speed_spread: 0.1, heading_sigma_deg: 1 }
  groups: # each takes the mobility above, with its own changes
    - mobility: { heading_deg: 0 }
    - mobility: { heading_deg: 180 }
handover:
  time_to_trigger_ms: 40 # 3GPP's shortest above 0; in city's 160 ms a car would go 5 m
  filter_coefficient: 0 # even the lightest filter, 1, would add 4 m
