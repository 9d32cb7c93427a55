def test_design_fit_gives_its_figures_and_the_clause_of_each(qcbench):
    ran = qcbench("design", "fit", "Ø50 L0/js6", "--json")
    assert ran.status == 0
    assert (ran.json["interference_min_um"], ran.json["interference_max_um"]) == (-8, 20)
    assert all(step["source"].startswith("GOST 3325-85, ") for step in ran.json["steps"])


def test_a_check_that_finds_a_problem_is_shown_and_exits_with_1(qcbench):
    ran = qcbench("design", "fit", "50", "L0/k6", "--wall", "45,5")
    assert ran.status == 1
    assert "1.098: FAILS" in ran.out


def test_a_figure_that_is_not_a_number_is_bad_input(qcbench):
    ran = qcbench("design", "fit", "50 L0/k6", "--wall", "nan")
    assert (ran.status, "not a number" in ran.err) == (2, True)


def test_a_misspelt_calculation_gets_a_suggestion(qcbench):
    assert "Did you mean 'fit'" in qcbench("design", "fits").err


def test_limits_shows_a_zone_for_review_beside_the_stated_bounds(qcbench):
    diameter = qcbench("limits", "Ø90 Js7/l0", "--json").json["limits"][0]
    assert (diameter["upper"], diameter["review"][1]) == (90.017, [90.017, 90.0175])
