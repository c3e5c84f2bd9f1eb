"""Any values, written and then read, come back equal."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ifc_checks import litter, template_breaches, validation_errors
from ifc_support import DIALECTS, Small, lines, reopened, statements
from service_life import core
from service_life.core.fields import impact_kinds, kinds, number_kinds, plan_kinds, record_kinds
from service_life.core.fields.table import EDITABLE_FIELDS, FIELDS, SERIES_FIELDS
from service_life.core.method.inputs.history import (
    Criterion,
    DatedBy,
    Inspection,
    Remedy,
    Replacement,
    Trigger,
    Urgency,
    Verdict,
    sorted_criteria,
)
from service_life.core.method.inputs.impacts import INDICATORS, STAGE_OF_PHASE, Impact, Per, Stage, Timing
from service_life.core.method.inputs.inventory import Kind
from service_life.core.method.inputs.readings import ReadingKind, Series
from service_life.core.method.inputs.scales import BUILT_IN_SCALES, Gauge, parse_scale
from service_life.core.method.inputs.values import Change, Edit, Value
from service_life.core.method.lives.assessment import reassess
from service_life.core.method.numbers.distribution import CumulativeTable, Triangle, certain
from service_life.core.method.numbers.years import DAY, SECOND

in_every_dialect = pytest.mark.parametrize(("schema", "profile"), DIALECTS)

ODD_TEXT = [
    "'",
    '"',
    "\\",
    "\\X2\\",
    "\\S\\",
    "|",
    " | ",
    "Reason: ",
    "Source: ",
    " | Reason:",
    "\n",
    "å",
    "漢",
    "🏠",
    ");",
    "/*",
]
texts = st.lists(st.sampled_from(ODD_TEXT) | st.text(st.characters(exclude_categories=["C"]), max_size=3), max_size=4)
texts = texts.map("".join)
words = st.sampled_from(["LOW", "HIGH", "NORMAL", "A1", "GUT"])


def distributions(numbers):
    def table(values):
        inner = st.lists(st.integers(0, 100), min_size=len(values) - 1, max_size=len(values) - 1)
        return inner.map(
            lambda percents: CumulativeTable(tuple(sorted(values)), (*(p / 100 for p in sorted(percents)), 1.0))
        )

    triangles = st.lists(numbers, min_size=2, max_size=3).map(sorted).map(lambda n: Triangle(n[0], n[1], n[-1]))
    return numbers.map(certain) | triangles | st.lists(numbers, min_size=2, max_size=4, unique=True).flatmap(table)


days = st.sampled_from([date(2020, 1, 1), date(2024, 2, 29)]) | st.dates(date(1901, 1, 1), date(2200, 1, 1))
names = st.sampled_from(["Condition", "Rust", "rust", "Service life", "Inspector and note", "Röta 2", "漢"])
amounts = st.integers(-5000, 5000).map(lambda count: count / 100)
condition_scales = st.sampled_from([*BUILT_IN_SCALES, parse_scale("Büro: Neu; Alt"), parse_scale("-1 to 2.5")])
gauges = st.builds(Gauge, st.sampled_from(["", "mm/s", "°C", "hour"]), amounts, st.just(70.5))
criteria = st.builds(Criterion, names, st.sampled_from(["1", "TG2", "B", "4,5"]), st.none() | condition_scales)
criteria |= st.builds(Criterion, names, amounts.map("{:g}".format), gauges)


@st.composite
def series(draw):
    quantity, start = draw(st.sampled_from(ReadingKind)), draw(st.integers(-(10**8), 2 * 10**9))
    steps = draw(st.lists(st.sampled_from([1, 3600, 3600, 100_000]), min_size=1, max_size=4))
    stamps = tuple(start + sum(steps[:count]) for count in range(len(steps)))
    numbers = st.sampled_from([0.0, 1.0]) if quantity is ReadingKind.STATE else amounts.map(abs)
    values = tuple(draw(numbers) for _ in stamps)
    return Series(draw(names), quantity, stamps, values, draw(gauges) if quantity is ReadingKind.MEASURED else None)


def trigger_on(name, basis):
    ends = (basis.as_new, basis.limit) if isinstance(basis, Gauge) else (basis.best, basis.worst)
    labels = getattr(basis, "labels", ()) or [f"{end:g}" for end in ends]
    return Trigger(name, basis, labels[0], labels[-1] if name else "")


@st.composite
def impacts(draw):
    indicator = draw(st.sampled_from(["Cost", "ClimateChange"]) | st.sampled_from(list(INDICATORS)))
    phase = draw(st.sampled_from(["PRODUCTION", "MAINTENANCE"]) | st.sampled_from(list(STAGE_OF_PHASE)))
    per = draw(st.just(Per.ITEM) | st.sampled_from(Per))
    impact = Impact(indicator, draw(amounts.map(certain) | distributions(amounts)), phase, per, draw(texts))
    if impact.stage is not Stage.USE:
        return impact
    timing = Timing(*(draw(st.sampled_from([0, 0, 0.5, 6])) for _ in range(3)))
    return replace(impact, activity=draw(names | st.sampled_from(["", "n/a", "Description"])), timing=timing)


verdicts = st.just(Verdict()) | st.builds(
    Verdict,
    st.sampled_from([None, 0.0, 2.5]),
    st.none(),
    st.none() | st.sampled_from(Remedy),
    st.sampled_from([None, 450.5]),
    st.none() | st.sampled_from(Urgency),
    st.sampled_from([(), ("photos/sill 1.jpg", "../rötä.png")]),
)
RECORDS = {
    impact_kinds.Impacts: impacts(),
    record_kinds.Inspections: st.builds(
        Inspection, days, st.lists(criteria, min_size=1, max_size=3).map(sorted_criteria), texts, texts, verdicts
    ),
    record_kinds.Replacements: st.builds(
        Replacement,
        days,
        st.sampled_from([None, date(1816, 5, 4)]),
        st.sampled_from(DatedBy),
        texts,
        st.sampled_from([None, 19.8]),
        texts,
    ),
    record_kinds.Readings: series(),
    record_kinds.Triggers: st.builds(trigger_on, names | st.just(""), condition_scales | gauges),
}


def contents(kind):
    if type(kind) in RECORDS:
        return st.lists(RECORDS[type(kind)], min_size=1, max_size=3).map(kind.merged)
    if isinstance(kind, number_kinds.Life):
        months = st.integers(1, 12_000).map(lambda count: count / 12)
        return distributions(months) | distributions(st.integers(1, 100_000).map(lambda count: count / 100))
    if isinstance(kind, number_kinds.Share):
        return st.integers(1, int(100 * kind.at_most)).map(lambda percent: certain(percent / 100))
    if isinstance(kind, number_kinds.Ratio):
        return distributions(st.integers(1, int(1000 * min(kind.at_most, 3))).map(lambda count: count / 1000))
    if isinstance(kind, impact_kinds.CountBetween):
        return st.integers(kind.lowest, kind.highest)
    if isinstance(kind, kinds.Choice):
        return st.sampled_from(kind.options)
    scales = st.dictionaries(words, st.integers(1, 300).map(lambda count: count / 100), min_size=1)
    return {
        kinds.Grade: words,
        plan_kinds.PlainFigure: st.integers(1, 10**9).map(lambda count: count / 100),
        plan_kinds.Assumptions: st.sampled_from([(("rebar", 100.0),), (("pir", 0.024), ("timber_share", 0.0))]),
        impact_kinds.DiscountRate: st.integers(-100, 500).map(lambda count: count / 1000),
        impact_kinds.Currency: st.sampled_from(["EUR", "€", "kr"]),
        record_kinds.ScaleKind: condition_scales,
        kinds.Day: st.dates(date(1901, 1, 1), date(2200, 1, 1)),
        kinds.Flag: st.booleans(),
        kinds.Prefix: st.sampled_from(["ISO15686_", "SE-TRV-X_", "a"]),
        kinds.Names: st.lists(st.sampled_from(["hud", "C:\\Büro\\lives.csv"]), min_size=1, max_size=2).map(tuple),
        kinds.Scale: scales.map(lambda scale: tuple(sorted(scale.items(), key=lambda point: point[1]))),
        kinds.FreeText: st.sampled_from(["-", "TBC", "Åsa Berg"]),
        kinds.ValueKind: texts.map(lambda text: f'{{"note": "{text}"}}'),
    }[type(kind)]


def edits_of(field):
    origin = () if field.key == "impacts" else (texts, texts)  # each rate has a source of its own
    values = st.builds(Value, contents(field.kind), *origin)
    return st.tuples(
        st.sampled_from(field.on), st.just(field.key), st.integers(0, 4).flatmap(lambda n: values if n else st.none())
    )


WRITABLE = [*(field for field in EDITABLE_FIELDS if field.key != "profile"), FIELDS["accepted_findings"]]
NUMBERS = [FIELDS[key] for key in ("reference_life", "design_level", "reference_utilization", "utilization")]
IN_USE = [*SERIES_FIELDS, FIELDS["inspections"], FIELDS["triggers"]]
edits = st.one_of(map(st.sampled_from, (WRITABLE, NUMBERS, IN_USE, [FIELDS["impacts"]]))).flatmap(edits_of)
histories = st.lists(st.lists(edits, min_size=1, max_size=8), min_size=1, max_size=3)


def change_of(small, batch):
    def subjects(kind, position):
        return small.walls[position % 3 :] if kind is Kind.OCCURRENCE else [small.subject(kind)]

    return Change(
        tuple(
            Edit(subject.id(), key, value)
            for position, (kind, key, value) in enumerate(batch)
            for subject in subjects(kind, position)
        )
    )


def worked_out(assessment):
    return assessment.as_of, repr(assessment.results)  # a part is equal only to itself


def entered(inventory):
    return {where: what for where, what in statements(inventory).items() if where[1] != "format_version"}


@in_every_dialect
@settings(max_examples=30)
@given(history=histories)
@example(history=[[(Kind.TYPE, "reference_life", Value(certain(30), "a | Reason:", "b | Reason: c\n"))]])
@example(history=[[(Kind.TYPE, "reference_life", Value(Triangle(1 / 12, 1 / 12, 5 / 12), "a\n"))]])
def test_what_is_written_is_read_back(schema, profile, history):
    small = Small(schema, profile)
    expected = patched = small.inventory
    assessment = core.assess(patched)
    for batch in history:
        change = change_of(small, batch)
        expected = expected.after(change)
        patched = core.patch_inventory(small.model, patched, touched := small.apply(change))
        assessment = reassess(assessment, patched, touched)
        assert worked_out(assessment) == worked_out(core.assess(patched))
        # Once the rooms of finishes have been located, a patched Inventory keeps them.
        assert replace(patched, rooms_located=False) == replace(small.inventory, rooms_located=False)
    saved = reopened(small.model)
    inventory = core.read_inventory(saved)
    assert entered(inventory) == entered(expected)
    assert not inventory.doubts
    assert not litter(saved)
    assert not validation_errors(saved)
    assert profile == "iso" or not template_breaches(saved)


@in_every_dialect
@settings(max_examples=12)
@given(history=histories)
def test_estimates_and_conversions_keep_every_input(schema, profile, history):
    small = Small(schema, profile)
    small.set(small.type, "reference_life", 30)
    for batch in history:
        small.apply(change_of(small, batch))
        inventory = small.inventory
        touched = small.apply(core.write_estimates(core.assess(inventory)))
        assert core.patch_inventory(small.model, inventory, touched) == small.inventory
    inputs = {
        where: what for where, what in entered(inventory).items() if where[1] not in ("written_estimate", "profile")
    }
    model = small.model
    for target in ("strict", "iso", profile):
        core.apply_change(model, core.convert_profile(core.read_inventory(model), target))
        model = reopened(model)
        assert not core.apply_change(model, core.write_estimates(core.assess(core.read_inventory(model))))
    core.apply_change(model, core.clear_estimates(core.read_inventory(model)))
    assert {
        where: what for where, what in entered(core.read_inventory(model)).items() if where[1] != "profile"
    } == inputs
    assert not litter(model)


@in_every_dialect
@settings(max_examples=15)
@given(years=st.lists(st.floats(DAY, 1000), min_size=2, max_size=3).map(sorted))
@example(years=[1 / 7, 1 / 7, 2 / 7])
@example(years=[1 / 7, 2 / 7])
def test_any_life_is_kept_to_two_seconds_and_writing_it_again_changes_nothing(schema, profile, years):
    small = Small(schema, profile)
    life = Triangle(years[0], years[1], years[-1])
    change = Change((Edit(small.type.id(), "reference_life", Value(life)),))
    small.apply(change)
    saved = reopened(small.model)
    read, before = core.read_inventory(saved).content("reference_life", small.type.id()), lines(saved)
    corners = [[each.lowest, each.likely, each.highest] for each in (read, life)]
    assert corners[0] == pytest.approx(corners[1], abs=2 * SECOND, rel=0)
    core.apply_change(saved, change)
    assert lines(saved) == before
