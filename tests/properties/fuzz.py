"""Coverage-guided fuzzing of the decoders; `scripts/fuzz` runs it."""

import sys

import atheris

with atheris.instrument_imports(include=["custom_components"]):
    from .decoders import DECODERS, check


def main():
    name = sys.argv.pop(1)
    if name not in DECODERS:
        sys.exit(f"Choose a decoder: {', '.join(DECODERS)}")

    def one(data):
        if len(data) >= 4:
            check(name, data[0], data[4:], data[1:4])

    atheris.Setup(sys.argv, one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
