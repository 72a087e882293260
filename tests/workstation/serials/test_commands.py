import subprocess

from tests.support import judge, put

JOURNAL = "LDR 00000nas a2200000 i 4500\n245 00 $a Aguas & ríos.\n264 #1 $a Lima : $b Ediciones Sur, $c 2022-"


def test_a_journal_from_the_command_line(catalogue, asiento, tmp_path):
    def serial(line, *more):
        result = asiento("serial", *line.split(), *more)
        assert result.status == 0, result.err
        return result

    put(catalogue, JOURNAL)
    serial("subscribe 1 3:1 --dated 2024-01 --frequency q --call-number P1")
    serial("edit aguas --binding volume --routing", "Ana; Luis")
    serial("back-run 1 --from 1 --dated 2022-01 --to 2 --lacking 2:3")
    serial("receive 1 --date 2024-01-05")
    assert "Luis" in serial("slips --date 2024-01-05").out
    assert asiento("serial", "receive", "1", "3:1").status == 2
    assert serial("receive 1 3:1 --duplicate --json").json["duplicates"] == 1
    serial("receive 1 3:4 --date 2024-10-02")
    serial("mark 1 3:3 --as unpublished")
    serial("receive 1 --date 2024-10-02 --special Sequías")
    assert [claim["label"] for claim in serial("claims --date 2024-10-03 --json").json["claims"]] == [
        "v.3:no.2 (Apr. 2024)"
    ]
    letter = serial("claim --date 2024-10-03").out
    assert "Ediciones Sur" in letter
    assert serial("claim --date 2024-10-03").out == letter
    assert serial("bind 1").out == "1 v.1 (2022)\n"
    assert "v.1 (2022), AT THE BINDER" in asiento("show", 1).out
    serial("binding -o", tmp_path / "binder.txt")
    assert "v.1 (2022)" in (tmp_path / "binder.txt").read_text()
    assert serial("bound 1").out != serial("copy 1 3:1").out
    serial("pattern 1 4:1 --dated 2025-01 --frequency f")
    assert serial("list --json").json["subscriptions"][0]["next"]["label"] == "v.4:no.1 (Jan. 2025)"
    holdings = "v.1 (2022)-v.2:no.2 (2023), v.2:no.4 (2023)-v.3:no.1 (2024), no.4 + Special issues: Sequías"
    assert serial("show 1 --json").json["holdings"] == holdings
    assert "v.1 (2022)-v.2:no.2" in serial("held").out
    assert asiento("verify").status == 0

    asiento("export", "--format", "marc", "-o", tmp_path / "out.mrc")
    dumped = subprocess.run(
        [judge("yaz-marcdump"), tmp_path / "out.mrc"], capture_output=True, text=True
    ).stdout
    assert "863 40 $8 1.1 $a 1-2 $b 1-2 $i 2022-2023 $j 01-04 $w g" in dumped
    assert "853 20 $8 2 $a v. $b no. $u 2 $v r $i (year) $j (month) $w f $x 01" in dumped
