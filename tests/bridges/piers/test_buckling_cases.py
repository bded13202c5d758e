"""The case that is nearest to buckling need not have the greatest forces."""

import bridges


def test_a_variable_action_does_not_hide_the_case_that_creeps_most():
    # Temperature adds moment, of which only a third lasts, so it lowers the effective creep.
    checks = bridges.run(bridges.load(bridges.example_path("viaduct")), "piers").piers.checks
    for name in ("S2", "S3", "S4"):
        own = [c for c in checks if (c.part, c.check) == (name, "pier buckling")]
        assert max(own, key=lambda check: check.utilisation).case == "longitudinal, permanent"
