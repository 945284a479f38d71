import pytest

from catalog.jobs import periodic


@pytest.mark.parametrize(("interval", "due"), [(60, [False, True]), (0, [False, False])])
def test_a_round_is_due_after_the_interval(settings, interval, due):
    settings.SCHEDULE_SECONDS = interval
    schedule = periodic.Schedule(iter([0, 59, 60]).__next__)
    assert [schedule.is_due, schedule.is_due] == due


def test_work_that_fails_is_logged_and_the_rest_is_done(monkeypatch, caplog):
    done = []
    work = {"broken": lambda: 1 / 0, "sound": lambda: done.append("sound")}
    monkeypatch.setattr(periodic, "PERIODIC_WORK", work)
    monkeypatch.setattr(periodic, "close_old_connections", lambda: None)
    periodic.Schedule().do_round()
    assert done == ["sound"] and "“broken” failed" in caplog.text
