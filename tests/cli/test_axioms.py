AXIOM = "bus SubClassOf 'powered by' exactly 1 motor"


def test_an_axiom_is_added_listed_and_removed_over_time(cli, vehicles):
    cli("add-axiom", vehicles.path, AXIOM, "--valid", "FROM 2020")
    cli("remove-axiom", vehicles.path, AXIOM, "--valid", "FROM 2023")
    assert AXIOM in cli("axioms", vehicles.path, "bus", "--at", "2022").stdout.splitlines()
    assert AXIOM not in vehicles.axioms("bus", at="2019") + vehicles.axioms("bus")


def test_a_fault_changes_nothing(cli, vehicles):
    before = vehicles.export()
    result = cli("add-axiom", vehicles.path, "bus SubClassOf car, zeppelin", status=2)
    assert "column 21: nothing is named “zeppelin”" in result.stderr
    assert "does not state" in cli("remove-axiom", vehicles.path, AXIOM, status=2).stderr
    assert vehicles.export() == before
