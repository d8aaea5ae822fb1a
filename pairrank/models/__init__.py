"""Models, which hold settings, and the fits that they return.

A model hands games and terms to ``inference``, which gives a ``posterior``. A `Fit` holds that,
answers questions through ``results``, and is saved through ``storage``.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "bradley_terry": ["AHPI", "HPI", "BradleyTerry", "LatentModel"],
        "dynamic": ["Dynamic"],
    },
)
