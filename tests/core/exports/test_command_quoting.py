import json
import subprocess
import sys

from bspgui.core.exports.scripts import _quoted, _quoted_for_windows

QUOTED = {
    r"C:\José\roads.csv": r"C:\José\roads.csv",
    "--from=-30.03": "--from=-30.03",
    "speed>50": '"speed>50"',
    "a&b|c^2": '"a&b|c^2"',
    'name="<none>"': '"name=""<none>"""',
    "C:\\My maps\\": '"C:\\My maps\\\\"',
    "": '""',
}


def test_what_a_windows_prompt_would_take_for_its_own_is_quoted():
    assert {word: _quoted_for_windows(word) for word in QUOTED} == QUOTED


def test_the_prompt_passes_the_words_on_whole(tmp_path):
    echo = [sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))"]
    line = " ".join(map(_quoted, [*echo, *QUOTED]))
    assert json.loads(subprocess.check_output(line, shell=True, cwd=tmp_path)) == list(QUOTED)
