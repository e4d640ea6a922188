import os
import subprocess
import sys

DRAW = """
from assessment.display.blocks import Chart, Table
from assessment.display.vega import picture

spec = {"mark": "bar", "encoding": {"y": {"field": "zone"}, "x": {"field": "fish", "type": "quantitative"}}}
lake, river = (Chart(Table("k", "T", [], [{"zone": zone, "fish": 1}]), spec) for zone in "\\u6e56\\u5ddd")
# With no font for them, the two labels would look the same.
assert picture(lake, "png") != picture(river, "png")
assert b'font-family="Noto Sans JP, sans-serif"' in picture(lake, "svg")
"""


def test_japanese_labels_are_drawn_on_a_machine_with_no_fonts(tmp_path):
    (config := tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    env = os.environ | {"FONTCONFIG_FILE": str(config), "DJANGO_SETTINGS_MODULE": "config.settings"}
    script = f"import django\ndjango.setup()\n{DRAW}"
    done = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
