import threading

import pytest

from service_life import core
from service_life.core.support.jobs import Cancelled, Job, on_callers_thread
from service_life.core.support.messages import Message
from service_life.core.support.progress import listening, tracked
from support import sample_house

STAGE = Message("reading-shapes")


def test_the_work_runs_only_when_it_is_asked_to():
    seen = []
    job = Job(lambda: [seen.append(each) or each for each in tracked("abcd", STAGE)])
    states = [(job.run_for(0), job.share, "".join(seen)) for _ in range(3)]
    assert states == [(False, 0, ""), (False, 0.25, "a"), (False, 0.5, "ab")]
    assert job.run_for(60)
    assert (job.stage, job.outcome.result()) == ("Reading shapes", list("abcd"))


def test_a_refusal_reaches_the_caller():
    job = Job(lambda: core.open_model("absent.ifc"))
    assert job.run_for(60)
    with pytest.raises(core.Refusal, match="does not exist"):
        job.outcome.result()


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_an_errand_runs_on_the_callers_thread_unless_the_job_is_cancelled(is_cancelled):
    threads = []
    job = Job(lambda: on_callers_thread(lambda: threads.append(threading.current_thread())))
    assert not job.run_for(60)
    job.cancel() if is_cancelled else job.run_for(60)
    assert job.outcome.done()
    assert threads == ([] if is_cancelled else [threading.current_thread()])


@pytest.mark.parametrize("name", ["s.xlsx", "s.ods"])
def test_a_cancelled_export_leaves_the_old_file(tmp_path, name):
    (path := tmp_path / name).write_text("old")
    assessment = core.assess(core.read_inventory(sample_house()))
    job = Job(lambda: core.export_schedule(assessment, path))
    while not (job.stage == "Writing Occurrences" and job.share):
        assert not job.run_for(0)
    job.cancel()
    assert isinstance(job.outcome.exception(), Cancelled)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_measuring_that_was_cancelled_goes_on_where_it_stopped():
    model = sample_house()
    parts = [(model, core.assess(core.read_inventory(model)))]
    whole, rest, takeoff = [], [], core.Takeoff(model, parts[0][1].inventory)
    job = Job(lambda: core.plan_building(parts, takeoffs=[takeoff]))
    for _ in range(20):
        assert not job.run_for(0)
    job.cancel()
    with listening(lambda stage, share: rest.append(stage)):
        totals = core.plan_building(parts, takeoffs=[takeoff]).summary.totals
    with listening(lambda stage, share: whole.append(stage)):
        assert totals == core.plan_building(parts).summary.totals
    assert len(whole) - len(rest) == 20
