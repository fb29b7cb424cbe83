"""Lists what a build offers to scripts. Run it to record a release: interface.py options|python BUILD."""
import inspect
import sys
from importlib import import_module
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "share/generators"))
c_reference, option_list = import_module("c_reference"), import_module("option_list")
SHAPES, BODIES = option_list.SHAPES, option_list.BODIES


def options(program):
    return sorted({option.name for option in option_list.walk(program)})


def python(package):
    """Each public name and method, and each of its parameters with its place if it has one."""
    lines = []
    for name in package.__all__:
        item = getattr(package, name)
        members = {f"{name}.{key}": value for key, value in inspect.getmembers(item, inspect.isfunction)
                   if not key.startswith("_")} if inspect.isclass(item) else {}
        for path, value in {name: item, **members}.items():
            lines.append(path)
            if inspect.isclass(value) and issubclass(value, BaseException):
                continue
            for place, parameter in enumerate(inspect.signature(value).parameters.values()):
                positional = parameter.kind == parameter.POSITIONAL_OR_KEYWORD
                lines.append(f"{path} {parameter.name}" + positional * f" at {place}" +
                             (parameter.default is not parameter.empty) * " optional")
    return sorted(lines)


if __name__ == "__main__":
    sys.path.insert(0, f"{sys.argv[2]}/python")
    listed = options(f"{sys.argv[2]}/periscat") if sys.argv[1] == "options" else python(import_module("periscat"))
    print(*listed, sep="\n")
