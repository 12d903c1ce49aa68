"""Lets CTest report a file as skipped when all of its tests were."""

import pytest

pytest.register_assert_rewrite("harness", "chaining", "installation")


def pytest_sessionfinish(session, exitstatus):
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and outcomes.get("skipped") and not outcomes.get("passed"):
        session.exitstatus = 77


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    from installation import Installation  # after its assertions were registered

    return Installation.from_build(tmp_path_factory.mktemp("installed"))
