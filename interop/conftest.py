import pytest
from exports import Export, make_exports


@pytest.fixture(scope="session")
def exports(tmp_path_factory: pytest.TempPathFactory) -> dict[str, Export]:
    return make_exports(tmp_path_factory.mktemp("exports"))
