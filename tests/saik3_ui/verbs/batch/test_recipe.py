from pathlib import Path

import pytest

SAMPLE = Path(__file__).with_name("recipe-v1.toml")
RUN = '[[step]]\nverb = "run"\n'


@pytest.fixture
def commands(batch, archive):
    def run(recipe, *words, well="a"):
        outcome = batch("--dry-run", *words, recipe=recipe, wells=[f"wells/{well}.las"])
        assert outcome.status == 0, outcome.err
        assert not Path("out").exists()
        text = outcome.out.replace(f"{archive}/", "/").replace(" --no-chart", "")
        return [sorted_options(line.removeprefix("saik3 ")) for line in text.splitlines()[1:]]

    return run


def sorted_options(line):
    head, *options = line.split(" --")
    return " --".join([head, *sorted(options)])


def test_format_1_keeps_its_meaning(commands):
    reading = "--encoding=cp1250 --null=-1 --null=0"
    assert commands(SAMPLE.read_text()) == [
        sorted_options(line)
        for line in (
            f"match logs /wells/a.las {reading} --top=100 --move=DEN --to=GR,PORN --max-shift=2.5 --out=match",
            "match core match/result.las /wells/a-core.csv --top=100 --value=CPOR --to=DEN --out=plugs",
            "block match/result.las --top=100 --level-values=GR=30,90 --probability --out=block",
            "invert match/result.las --top=100 --set=RW=0.5 --set=BM=2 --tops=block/layers.csv --out=invert",
            f"run /wells/a.las {reading} --top=100 --rw=0.5 --key=15 --key=16 --out=run",
            "convert invert/result.las convert/porosity.csv --top=100",
            "compare run/result.las invert/result.las --top=100 --out=compare",
        )
    ]


def test_a_well_has_options_of_its_own(commands):
    invert = commands(SAMPLE.read_text(), "--top", 110, well="b")[3]
    assert invert == "invert match/result.las --layers=3 --out=invert --set=BM=2 --set=RW=0.1 --top=120"


def test_reading_options_of_the_command_line_beat_the_recipes(commands):
    assert commands(f"[read]\ntop = 1\nbase = 9\n{RUN}", "--top", 0) == [
        "run /wells/a.las --base=9 --out=run --top=0.0"
    ]


def test_steps_of_one_verb_are_numbered_and_block_can_be_declined(commands):
    lines = commands('step = [{verb = "block"}, {verb = "block"}, {verb = "invert"}, {verb = "invert", tops = false}]')
    assert lines[2:] == [
        "invert /wells/a.las --out=invert --tops=block-2/layers.csv",
        "invert /wells/a.las --out=invert-2",
    ]


def test_paths_start_from_the_recipes_folder(archive, command):
    Path("plans").mkdir()
    Path("plans/sand.toml").touch()
    Path("plans/r.toml").write_text('step = [{verb="invert", model="sand.toml"}, {verb="invert", model="shaly-sand"}]')
    out = command("batch", "plans/r.toml", "wells/a.las", "--out", "out", "--dry-run").out
    assert f"--model={archive}/plans/sand.toml" in out
    assert "--model=shaly-sand" in out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_recipe_may_be_saved_on_windows(batch, encoding):
    Path("recipe.toml").write_text(f"# Dębski\n{RUN}rw = 0.08\n", encoding=encoding, newline="\r\n")
    assert "--rw=0.08" in batch("--dry-run").out


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ("[[step]\n", "not a TOML recipe"),
        ("# nothing\n", "one or more [[step]]"),
        ('[step]\nverb = "run"', "one or more [[step]]"),
        ("step = [1]", "step 1: 1 is not a table"),
        ('[[steps]]\nverb = "run"', "unknown key 'steps'"),
        (f"format_version = 2\n{RUN}", "format 2, and this saik3 reads 1; update"),
        (f'format_version = "1"\n{RUN}', "must be a whole number"),
        ("[[step]]\nrw = 1", "step 1: verb is missing"),
        ('[[step]]\nverb = "correlate"', "no verb for one well"),
        ('[[step]]\nverb = "match"', "match logs, match core"),
        (f"{RUN}{RUN}refin = true", "step 2: unknown option 'refin'; did you mean refine"),
        (f"{RUN}rw = -1", "step 1 (run): argument --rw: must be above zero"),
        (f"{RUN}rw = true", "rw takes text or numbers"),
        (f"{RUN}rw = 2001-01-01", "rw takes text or numbers"),
        (f'{RUN}refine = "yes"', "refine is a switch"),
        (f"{RUN}given = {{ porosity = 1 }}", "porosity is no parameter"),
        (f'{RUN}depth_unit = "m"\ndepth-unit = "ft"', "given twice"),
        (f'{RUN}out = "there"', "the batch sets out itself"),
        (f'{RUN}name = "../up"', "must be of small letters"),
        (f'{RUN}{RUN}name = "run"', "is taken"),
        (f'{RUN}from = "later"', "names no earlier step"),
        ('[[step]]\nverb = "match logs"', "required: --move"),
        ('[[step]]\nverb = "match core"', "core is missing"),
        ('[[step]]\nverb = "block"\nlayers = 2\nthickness = 3', "not allowed with"),
        ('[[step]]\nverb = "invert"\ntops = "{block}/layers.csv"', "unknown placeholder 'block'"),
        ('[[step]]\nverb = "invert"\nmodel = "lost.toml"', "there is no file"),
        ('[[step]]\nverb = "convert"\ntarget = "../a.las"', "a file's name alone"),
        ('[[step]]\nverb = "convert"\ntarget = "a.doc"', "cannot tell a format"),
        (f"[read]\nrw = 1\n{RUN}", "[read]: unknown option 'rw'"),
        (f"{RUN}[well.d.block]\nlayers = 1", "well d: unknown step 'block'"),
        (f"{RUN}[well.d.run]\nrw = 0", "step 1 (run) of well d: argument --rw"),
    ],
)
def test_a_mistake_stops_the_batch_before_any_well(batch, recipe, message):
    outcome = batch(recipe=recipe)
    assert outcome.status == 2
    assert message in outcome.err
    assert "recipe.toml" in outcome.err
    assert not Path("out").exists()
