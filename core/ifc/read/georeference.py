"""Where a model stands on the map."""

from math import atan2, degrees

import numpy as np

from ...method.numbers.distribution import Floats
from .. import raw
from ..raw import Model
from .materials import length_unit

_CONTEXT = "IfcGeometricRepresentationContext"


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


def true_north(model: Model) -> float:
    """Return the degrees from the model's y axis to north, anticlockwise.

    Where a model is on a map, its true north only repeats that turn, or is left at the default.
    """
    contexts = (each for each in raw.by_type(model, _CONTEXT) if each.is_a() == _CONTEXT)
    ratios = (
        raw.attribute(north, "DirectionRatios") for each in contexts if (north := raw.attribute(each, "TrueNorth"))
    )
    stated = (degrees(atan2(-each[0], each[1])) for each in ratios if each and len(each) > 1)
    if angle := next((each for each in stated if abs(each) > 1e-3), 0):
        return angle
    return 0 if (matrix := to_map(model)) is None else -degrees(atan2(matrix[1, 0], matrix[0, 0]))
