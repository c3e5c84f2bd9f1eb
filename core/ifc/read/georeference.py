"""Where a model stands on the map."""

import numpy as np

from ...method.numbers.distribution import Floats
from ..raw import Model
from .materials import length_unit


def frame_between(linked: Model, host: Model) -> Floats:
    """Return the matrix from one model's coordinates to another's. They differ only if both are on a map."""
    theirs, ours = to_map(linked), to_map(host)
    return np.eye(4) if theirs is None or ours is None else np.linalg.solve(ours, theirs).astype(np.float64)


def to_map(model: Model) -> Floats | None:
    from ifcopenshell.util.geolocation import auto_xyz2enh, get_helmert_transformation_parameters

    try:
        if not get_helmert_transformation_parameters(model):
            return None
        metres = length_unit(model)
        points = [auto_xyz2enh(model, *each / metres, should_return_in_map_units=False) for each in np.eye(4, 3)]
    except (AttributeError, IndexError, RuntimeError, TypeError, ZeroDivisionError):  # a damaged conversion
        return None
    *ends, origin = np.array(points) * metres
    matrix = np.eye(4)
    matrix[:3] = np.column_stack([*(each - origin for each in ends), origin])
    return matrix if abs(np.linalg.det(matrix)) > 1e-12 else None
