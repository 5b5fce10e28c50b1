"""Mass properties, moments and integrals of thousands of polytopes at once.

>>> import polyflux
>>> result = polyflux.mass_properties({"polygon": [[[0, 0], [4, 0], [0, 3]]]}, density=2)
>>> result.mass
array([12.])

`polyflux.dask` spreads the same three functions over a cluster.
"""

from ._batch import Batch
from ._functions import integrate, mass_properties, moments
from ._native import VERSION as _VERSION
from ._result import Integral, MassProperties, Moments, Result
from ._trouble import BodyError, BodyWarning

__version__ = _VERSION

__all__ = [
    "Batch",
    "BodyError",
    "BodyWarning",
    "Integral",
    "MassProperties",
    "Moments",
    "Result",
    "integrate",
    "mass_properties",
    "moments",
]

# Pickles and tracebacks then hold the public names, and outlive a change of the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
