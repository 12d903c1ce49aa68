"""Lets CTest report a file as skipped when all of its tests were."""

import pytest

pytest.register_assert_rewrite("harness")


def pytest_sessionfinish(session, exitstatus):
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and outcomes.get("skipped") and not outcomes.get("passed"):
        session.exitstatus = 77
