"""How the records that give each set of answers are spread over many areas.

A census has few sets of answers and thousands of areas. Checking each set once, and adding up by a
product of matrices, is far quicker than keeping a row for each pair.
"""

from dataclasses import dataclass

import numpy as np

from xl_demog.methods.fitting.records import Floats, Indices


@dataclass
class Spread:
    """The matrices have a row for each place, and a column for each row of the records.

    `area` is each place's area: two spellings are two places. `squares` are the weights'.
    """

    area: Indices
    count: Floats
    weight: Floats
    squares: Floats

    def by_area(self, by_place: Floats, areas: int) -> Floats:
        totals = np.zeros((areas, *by_place.shape[1:]))
        if np.bincount(self.area).max(initial=0) == 1:
            totals[self.area] = by_place
        else:
            np.add.at(totals, self.area, by_place)
        return totals
