"""Lets CTest report a file as skipped when all of its tests were."""

import importlib.util
import shutil

import pytest

pytest.register_assert_rewrite("harness", "chaining", "installation")


def pytest_sessionfinish(session, exitstatus):
    outcomes = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED) and outcomes.get("skipped") and not outcomes.get("passed"):
        session.exitstatus = 77


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    from installation import Installation  # after its assertions were registered

    return Installation.from_build(tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="module")
def browser():
    if not (shutil.which("chromium") and shutil.which("chromedriver") and importlib.util.find_spec("selenium")):
        pytest.skip("needs Chromium and Selenium")
    from browser import open_browser  # Selenium is slow to import, and few tests need it

    with open_browser() as page:
        yield page


@pytest.fixture
def page(browser):
    """A browser tab. A test that uses it also demands a silent console and no request."""
    yield browser
    assert browser.complaints() == []
