"""The very first start with a UTILMD, whose guide has to be converted, beside a later one."""

import tempfile

from benchmarks.starting import EDITOR, example, report, timed

ROUNDS = 5


def main():
    message, rounds = example("UTILMD"), []
    for _round in range(ROUNDS):
        with tempfile.TemporaryDirectory() as home:
            first, later = timed(home, EDITOR, message), timed(home, EDITOR, message)
            rounds.append({"no file": timed(home, EDITOR), "first": first, "later": later})
    report(rounds)


if __name__ == "__main__":
    main()
