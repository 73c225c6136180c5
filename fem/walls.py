"""From a wall file, its tables or a study name to a wall and its family."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import tomli_w

from fem.errors import InputError
from fem.family import AnyWall, Family
from fem.files.atomic import write_text
from fem.files.toml import read_toml
from fem.schema import nearest

DEFAULT_FAMILY = "steel-plate"

# Imported on first use, so that no family slows the start of another.
_FAMILY_MODULES = {
    "steel-plate": "fem.steel_plate.family",
    "rc-frame-plate": "fem.rc_frame_plate.family",
    "cold-formed": "fem.cold_formed.family",
    "rc": "fem.rc.family",
}


def family_named(name: object) -> Family[Any]:
    if not isinstance(name, str) or name not in _FAMILY_MODULES:
        raise InputError(f"family: unknown {name!r}; {nearest(str(name), list(_FAMILY_MODULES))}")
    return import_module(_FAMILY_MODULES[name]).FAMILY


def family_of(wall: AnyWall) -> Family[Any]:
    return family_named(wall.family)


def wall_from_data(data: Mapping[str, Any], source: str = "") -> AnyWall:
    """Validate the tables of a wall file; `source` names the file in any error."""
    try:
        family = family_named(data.get("family", DEFAULT_FAMILY))
    except InputError as error:
        raise InputError(f"{source}: {error}" if source else str(error)) from None
    return family.wall_type.from_data(data, source)


def load_wall(source: str | Path) -> AnyWall:
    """Read a wall file, or build the wall that a study name such as `R-V-B-3-1` stands for."""
    from fem.steel_plate.study_names import looks_like_study_name, study_wall

    path = Path(source)
    if looks_like_study_name(str(source)) and not path.is_file():
        return study_wall(str(source))
    return wall_from_data(read_toml(path), str(source))


def wall_file_text(wall: AnyWall) -> str:
    return tomli_w.dumps(wall.to_data())


def save_wall(wall: AnyWall, path: str | Path) -> None:
    write_text(Path(path), wall_file_text(wall))
