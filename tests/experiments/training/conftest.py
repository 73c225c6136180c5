import pytest


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    """Creating an MLflow store takes seconds, so these tests share one."""
    return tmp_path_factory.mktemp("store")


@pytest.fixture(autouse=True)
def in_the_stores_folder(store, monkeypatch):
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.chdir(store)
