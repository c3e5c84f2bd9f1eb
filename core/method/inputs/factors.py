"""The seven factors of the factor method, and the scale that turns a grade into a number."""

from dataclasses import dataclass

USUAL_RANGE = (0.8, 1.2)

GradeScale = tuple[tuple[str, float], ...]
DEFAULT_SCALE: GradeScale = (("VERYLOW", 0.8), ("LOW", 0.9), ("NORMAL", 1.0), ("HIGH", 1.1), ("VERYHIGH", 1.2))
GRADE_SYNONYMS = {"MODERATE": "NORMAL", "MEDIUM": "NORMAL"}


@dataclass(frozen=True, slots=True)
class Factor:
    letter: str
    key: str
    label: str
    bad: str = "poor"
    good: str = "good"

    @property
    def grade_key(self) -> str:
        return f"{self.key}_grade"

    def word(self, grade: str) -> str:
        """Return this factor's word for a grade. High is always favourable, which `HIGH` hides for an environment."""
        words = {"VERYLOW": f"very {self.bad}", "LOW": self.bad, "HIGH": self.good, "VERYHIGH": f"very {self.good}"}
        return words.get(grade, grade).capitalize()


INDOOR = Factor("D", "indoor_environment", "Indoor environment", "harsh", "mild")
OUTDOOR = Factor("E", "outdoor_environment", "Outdoor environment", "harsh", "mild")
FACTORS = (
    Factor("A", "quality_of_components", "Component quality"),
    Factor("B", "design_level", "Design level"),
    Factor("C", "work_execution_level", "Work execution"),
    INDOOR,
    OUTDOOR,
    Factor("F", "in_use_conditions", "In-use conditions", "heavy", "light"),
    Factor("G", "maintenance_level", "Maintenance"),
)
FACTOR_OF_GRADE = {factor.grade_key: factor for factor in FACTORS}


def grade_number(scale: GradeScale, grade: str) -> float | None:
    numbers = dict(scale)
    return numbers.get(grade, numbers.get(GRADE_SYNONYMS.get(grade, "")))
