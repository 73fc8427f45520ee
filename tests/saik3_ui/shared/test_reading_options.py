from tests.tapes.files.samples import las


def test_a_unit_and_a_vocabulary_can_be_given(save, command):
    path, names = save("DEPTH,XG,NEUT\n1,50,12\n2,60,15\n", "a.csv"), save('gamma.mnemonics = ["XG"]', "names.toml")
    outcome = command("info", path, "--depth-unit", "m", "--unit", "NEUT=%", "--vocabulary", names)
    assert (outcome.status, outcome.err) == (0, "")
    assert "gamma *" in outcome.out
    assert "not of the form CURVE=UNIT" in command("info", path, "--unit", "%").err


def test_want_of_memory_in_reading_gets_the_readers_advice(save, command, monkeypatch):
    def exhaust(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr("tapes._files.reading.assemble", exhaust)
    outcome = command("info", save(las()))
    assert outcome.status == 3
    assert "out of memory; this kind of file is read whole" in outcome.err
