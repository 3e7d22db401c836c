"""Smart pilot assignment, as the built-in `spa`: pilotdrift run --scheme weakest_first.py"""

import numpy as np


def assign(site):
    contamination = site.pilots.contamination.copy()
    chosen = site.users.pilot.copy()
    for user in np.argsort(site.users.gain, kind="stable"):
        # The weakest user left takes the cleanest pilot left, unless the one it holds is as clean.
        cleanest = contamination.argmin()
        if contamination[chosen[user]] > contamination[cleanest]:
            chosen[user] = cleanest
        contamination[chosen[user]] = np.inf
    return chosen
