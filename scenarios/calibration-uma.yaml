# 3GPP's large-scale calibration of UMa at 6 GHz (TR 38.901 §7.8.1): one drop of users who stand still.
name: calibration-uma
duration_s: 0.1
network: { cells: 57, sectors: 3, site_distance_m: 500 }
radio:
  carrier_ghz: 6
  noise_figure_db: 9
  downlink_power_dbm: 49
  direction: downlink
  # 3GPP averages over many drops. Short correlations do the same in one, by giving each user its own draw.
  path_loss: { model: uma, line_of_sight: hard, sight_decorrelation_m: 1 }
  shadowing: { decorrelation_m: 1 }
users:
  per_cell: 400 # far more than can hold a pilot: the drop is for its gains, and the tails need the users
  indoor_share: 0.8
  mobility: { model: static }
assignment: { scheme: random, policy: never }
