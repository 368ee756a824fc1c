import re
from pathlib import Path


def test_every_input_folder_is_named_by_a_test(inputs):
    sources = [path.read_text("utf-8") for path in Path(__file__).parent.rglob("test_*.py")]
    readers = "".join(text for text in sources if re.search(r"\binputs / ", text))
    named = set(re.findall(r'"([\w-]+)["/]', readers))
    assert {folder.name for folder in inputs.iterdir() if folder.is_dir()} - named == set()
