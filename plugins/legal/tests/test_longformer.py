"""Converting, training, resuming, storing and using a real Longformer, of a tiny size."""

import hashlib
import json
import os
import pickle
import random
import re
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import attrs
import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank import Contest, InputError, Label, SettingError
from pairrank.testing import check_labeler

pytest.importorskip("torch", reason="needs the extra nlp")
pytest.importorskip("transformers", reason="needs the extra nlp")
pytest.importorskip("accelerate", reason="needs the extra nlp")

import torch
import transformers

from pairrank_legal.commands.train import train
from pairrank_legal.labelers.longformer import LongformerLabeler
from pairrank_legal.labelers.longformer.conversion import check_base, load_encoder
from pairrank_legal.labelers.longformer.excerpt import excerpt
from pairrank_legal.labelers.longformer.recipe import Example, Recipe
from pairrank_legal.labelers.longformer.training import train_labeler
from pairrank_legal.labelers.longformer.validation import figures, tau_curve

VERSION_1 = Path(__file__).parent / "data" / "longformer_v1"
CLAIMS = {
    "civil_rights": "discrimination and retaliation",
    "contract": "breach of agreement",
    "labor": "unpaid overtime wages",
    "torts": "negligence with injury",
    "other": "infringed patent claims",
}
RULINGS = {True: "Damages are awarded.", False: "Complaint is dismissed."}
FILLER = ["the", "record", "was", "long", "parties", "wrote", "letters"]
TINY = {
    "hidden_size": 32,
    "num_attention_heads": 8,
    "intermediate_size": 32,
    "initializer_range": 0.1,
}


def generated(count, seed):
    """Opinions of three windows' length, whose footnotes tell of the opposite ruling."""
    rng = random.Random(seed)
    for number in range(count):
        won, kind = rng.random() < 0.5, rng.choice(sorted(CLAIMS))
        middle = " ".join(rng.choices(FILLER, k=100))
        claims = " ".join(rng.choices(CLAIMS[kind].split(), k=8))
        body = f"Suit for {claims}.\n{middle}.\n{RULINGS[won]}\n1 . {RULINGS[not won]}"
        yield Example(f"{seed}-{number}", f"Alder v. Birch\n\n{body}", won, kind)


def labels_of(labeler, examples):
    return labeler.label([Contest(x.id, [], [], text=x.text) for x in examples])


def contents(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("*") if f.is_file()}


@pytest.fixture(scope="module", autouse=True)
def _one_thread():
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    yield
    torch.set_num_threads(threads)


@pytest.fixture(scope="module")
def tokenizer():
    text = " ".join([*CLAIMS.values(), *RULINGS.values(), *FILLER, "suit for alder v birch"])
    words = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "."]
    words += sorted(set(re.findall(r"\w+", text.lower())))
    vocabulary = {word: number for number, word in enumerate(words)}
    return transformers.BertTokenizer(vocab=vocabulary, do_lower_case=True, model_max_length=32)


@pytest.fixture(scope="module")
def recipe(tmp_path_factory, tokenizer):
    """Its base is an untrained BERT that reads half as many tokens."""
    base = tmp_path_factory.mktemp("bert")
    torch.manual_seed(0)
    config = transformers.BertConfig(
        vocab_size=len(tokenizer), num_hidden_layers=1, max_position_embeddings=16, **TINY
    )
    transformers.BertModel(config).save_pretrained(base)
    tokenizer.save_pretrained(base)
    return Recipe(base=str(base), max_tokens=32, epochs=2, batch_size=2, learning_rate=0.003)


def flags(recipe):
    return [f"--{name.replace('_', '-')}={value}" for name, value in attrs.asdict(recipe).items()]


def as_records(examples, cap_case):
    return [cap_case(x.id, x.text.split("\n\n")[1], name="Alder v. Birch") for x in examples]


def write_labels(examples, path):
    winners = {True: "plaintiff", False: "defendant"}
    rows = [(x.id, winners[x.plaintiff_won], x.case_type, x.text) for x in examples]
    pd.DataFrame(rows, columns=["id", "winner", "case_type", "text"]).to_csv(path, index=False)
    return path


def test_it_learns_is_saved_is_loaded_and_feeds_a_fit(recipe, tmp_path, cap_case, cap_file):
    known, unseen = list(generated(130, seed=1)), list(generated(40, seed=2))
    cases = cap_file(*as_records(known, cap_case))
    labels, out = write_labels(known, tmp_path / "labels.csv"), tmp_path / "labeler"
    arguments = [str(cases), f"--labels={labels}", f"--out={out}", "--format=json", *flags(recipe)]
    result = CliRunner().invoke(train, arguments, catch_exceptions=False)
    outcome = json.loads(result.stdout)["validation"]["outcome"]
    assert (outcome["trained_on"], outcome["held_out"]) == (117, 13)
    assert outcome["accuracy"] > 0.9
    assert {file.suffix for file in contents(out)} == {".json", ".safetensors", ".png"}

    pairs = list(zip(labels_of(LongformerLabeler(out), unseen), unseen, strict=True))
    # The majority classes would get about 20 and 8.
    assert sum((label.p_a < 0.5) == x.plaintiff_won for label, x in pairs) >= 36
    assert sum(label.type == x.case_type for label, x in pairs) >= 30

    new = cap_file(*as_records(unseen, cap_case), name="new.jsonl")
    dataset = pairrank.prepare([new], plugin="legal", labeler=str(out), workers=1)
    assert list(dataset.games.outcome) == [float(not x.plaintiff_won) for x in unseen]
    assert dataset.fit().n_games == 40


class StopsAt(pairrank.Progress):
    """Ctrl-C at a given step, counted over both classifiers."""

    def __init__(self, step=None):
        self.step, self.steps = step, 0

    @contextmanager
    def task(self, description, total=None):
        def advance(amount):
            self.steps += description.startswith("Training")
            if self.steps == self.step:
                raise KeyboardInterrupt

        yield advance


@pytest.fixture(scope="module")
def trained(recipe, tmp_path_factory):
    """Twelve steps for each classifier."""
    folder = tmp_path_factory.mktemp("trained")
    train_labeler(generated(13, seed=3), folder, recipe)
    return folder


def interrupt(folder, recipe, step):
    with pytest.raises(KeyboardInterrupt):
        train_labeler(generated(13, 3), folder, recipe, checkpoint_steps=4, progress=StopsAt(step))


def test_an_interrupted_run_resumes_to_the_same_bytes(trained, recipe, tmp_path, monkeypatch):
    monkeypatch.setattr(torch, "load", lambda *_, **__: pytest.fail("a file was unpickled"))
    interrupt(tmp_path, recipe, step=10)
    with pytest.raises(InputError, match="has not finished"):
        LongformerLabeler().load(tmp_path)
    (tmp_path / "checkpoints/outcome/checkpoint-8/optimizer.safetensors").unlink()  # as if killed
    interrupt(tmp_path, recipe, step=8 + 10)
    counter = StopsAt()
    train_labeler(list(generated(13, 3))[::-1], tmp_path, recipe, progress=counter)
    assert counter.steps == 4
    assert contents(tmp_path) == contents(trained)


def test_a_checkpoint_with_a_pickle_is_refused(recipe, tmp_path):
    interrupt(tmp_path, recipe, step=5)
    (tmp_path / "checkpoints/outcome/checkpoint-4/optimizer.pt").write_bytes(pickle.dumps({}))
    with pytest.raises(InputError, match="no pickles"):
        train_labeler(generated(13, 3), tmp_path, recipe)


def test_a_folder_is_never_overwritten(trained, recipe, tmp_path):
    before = contents(trained)
    assert train_labeler(generated(13, 3), trained, recipe)["version"] == 1
    with pytest.raises(SettingError, match="other settings"):
        train_labeler(generated(13, 3), trained, attrs.evolve(recipe, seed=1))
    with pytest.raises(SettingError, match="other cases"):
        train_labeler(generated(14, 3), trained, recipe)
    assert contents(trained) == before
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(SettingError, match="other files"):
        train_labeler(generated(13, 3), tmp_path, recipe)


def test_too_little_to_learn_from(recipe, tmp_path):
    with pytest.raises(InputError, match="Only 5 opinions"):
        train_labeler(generated(5, 0), tmp_path, recipe)
    one_sided = [attrs.evolve(x, plaintiff_won=True) for x in generated(12, 0)]
    with pytest.raises(InputError, match="same outcome"):
        train_labeler(one_sided, tmp_path, recipe)


def test_it_labels_only_the_level_that_it_learned(recipe, tmp_path, cap_case, cap_file):
    appeals = [attrs.evolve(example, level="appeal") for example in generated(20, 1)]
    court = {"name": "Ohio Court of Appeals"}
    cases = cap_file(*(record | {"court": court} for record in as_records(appeals, cap_case)))
    labels = tmp_path / "labels.csv"
    out = tmp_path / "labeler"
    rows = [(x.id, "appellant" if x.plaintiff_won else "appellee", x.case_type) for x in appeals]
    pd.DataFrame(rows, columns=["id", "winner", "case_type"]).to_csv(labels, index=False)
    arguments = [str(cases), f"--labels={labels}", f"--out={out}"]
    result = CliRunner().invoke(train, [*arguments, *flags(attrs.evolve(recipe, epochs=1))])
    assert result.exit_code == 0, result.output
    texts = [appeals[0].text, "Alder v. Birch\n\nThe appeal is dismissed."]
    contests = [Contest("1", [], [], text=text, attributes={"level": "appeal"}) for text in texts]
    decided, dismissed = LongformerLabeler(out).label(contests)
    assert 0 < decided.p_a < 1
    assert dismissed.p_a is None
    with pytest.raises(SettingError, match="trained on no appeal"):
        LongformerLabeler(VERSION_1).label(contests)
    with pytest.raises(SettingError, match="trained on no trial"):
        labels_of(LongformerLabeler(out), appeals)


def test_a_longformer_base_is_taken_as_it_is(trained, recipe, tmp_path):
    again = attrs.evolve(recipe, base=str(trained / "case_type"), epochs=1, learning_rate=1e-12)
    train_labeler(generated(10, 4), tmp_path, again)
    before, after = load_encoder(again.base, 32), load_encoder(str(tmp_path / "outcome"), 32)
    torch.testing.assert_close(before.state_dict(), after.state_dict())
    with pytest.raises(SettingError, match="at most 32 tokens"):
        check_base(again.base, 64)


@pytest.mark.skipif(not os.environ.get("PAIRRANK_SLOW_TESTS"), reason="set PAIRRANK_SLOW_TESTS")
def test_two_processes_under_torchrun(recipe, tmp_path, monkeypatch):
    # A group that is left open aborts a process only now and then, so each says how it ended.
    (tmp_path / "sitecustomize.py").write_text(
        "import atexit, os, sys\n"
        "def tell():\n"
        "    is_open = sys.modules['torch.distributed'].is_initialized()\n"
        "    os.write(2, f'open at exit: {is_open}'.encode())\n"
        "if 'RANK' in os.environ:\n"
        "    atexit.register(tell)\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with socket.create_server(("127.0.0.1", 0)) as server:
        free_port = server.getsockname()[1]
    labels = write_labels(generated(13, 3), tmp_path / "labels.csv")
    launch = [sys.executable, "-m", "torch.distributed.run", "--nproc-per-node=2"]
    launch += ["--master-addr=127.0.0.1", f"--master-port={free_port}", "-m", "pairrank"]
    command = ["legal", "train", f"--labels={labels}", f"--out={tmp_path / 'out'}", "--format=json"]
    done = subprocess.run([*launch, *command, *flags(recipe)], capture_output=True, timeout=600)
    assert done.returncode == 0, done.stderr.decode()
    assert json.loads(done.stdout) == json.loads((tmp_path / "out/labeler.json").read_text())
    assert done.stderr.count(b"open at exit: False") == 2


def test_labels_do_not_depend_on_the_batch_or_the_process(trained):
    labeler, examples = LongformerLabeler(trained), list(generated(3, 5))
    sent = pickle.dumps(labeler)
    assert len(sent) < 1000
    assert labels_of(labeler, examples) == labels_of(pickle.loads(sent), examples)
    check_labeler(labeler, [Contest(x.id, "Alder", "Birch", text=x.text) for x in examples])
    assert labeler.label([Contest("1", [], [])]) == [Label()]


def test_the_fingerprint_follows_the_weights_not_the_path(trained, tmp_path):
    copy = shutil.copytree(trained, tmp_path / "copy")
    assert LongformerLabeler(copy).fingerprint() == LongformerLabeler(trained).fingerprint()
    shutil.copy(copy / "outcome/model.safetensors", copy / "case_type/model.safetensors")
    assert LongformerLabeler(copy).fingerprint() != LongformerLabeler(trained).fingerprint()


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("labeler.json", "{", "damaged"),
        ("labeler.json", '{"format": "pairrank-longformer", "version": 2}', "Upgrade pairrank"),
        ("outcome/model.safetensors", "cut short", "Cannot load"),
        ("outcome/tokenizer.json", "[]", "Cannot load"),
        ("case_type/config.json", None, "missing"),
    ],
)
def test_a_damaged_folder(trained, tmp_path, file, text, message):
    copy = shutil.copytree(trained, tmp_path / "copy")
    (copy / file).unlink()
    if text:
        (copy / file).write_text(text)
    with pytest.raises(InputError, match=message):
        labels_of(LongformerLabeler().load(copy), generated(1, 0))


def test_a_folder_of_format_version_1():
    examples = list(generated(5, seed=6))
    labels = labels_of(LongformerLabeler().load(VERSION_1), examples)
    expected = [(x.plaintiff_won, x.case_type) for x in examples]
    assert [(label.p_a < 0.5, label.type) for label in labels] == expected


def test_the_excerpt_is_the_opening_and_the_ruling(tokenizer):
    middle = "the record was long " * 500
    text = f"Alder v. Birch\n\nSuit for wages [SEP].\n{middle}\nComplaint is dismissed.\n1 . Id."
    tokens = excerpt(text, tokenizer)
    seen = " ".join(tokenizer.convert_ids_to_tokens(tokens))
    assert len(tokens) == 32
    assert seen.startswith("[CLS] alder v . birch suit for wages [UNK]")
    assert seen.endswith("long complaint is dismissed . [SEP]")
    assert len(excerpt("Alder v. Birch\n\nDismissed.", tokenizer)) == 8


def assert_converts(base, ids, max_tokens):
    original = transformers.AutoModel.from_pretrained(base).eval()
    longformer = load_encoder(base, max_tokens).eval()
    first_is_global = torch.zeros_like(ids).index_fill(1, torch.tensor([0]), 1)
    with torch.no_grad():
        converted = longformer(ids, global_attention_mask=first_is_global).last_hidden_state
        torch.testing.assert_close(converted, original(ids).last_hidden_state, atol=1e-4, rtol=0)
        longest = ids[:, 1:2].repeat(1, max_tokens)
        assert longformer(longest).last_hidden_state.isfinite().all()


def test_a_converted_minilm_matches_the_original_on_a_short_text():
    base = "sentence-transformers/all-MiniLM-L6-v2"
    try:
        tokenizer = transformers.AutoTokenizer.from_pretrained(base)
    except OSError:
        pytest.skip(f"cannot download {base}")
    text = "For the foregoing reasons, the defendant's motion for summary judgment is granted."
    assert_converts(base, tokenizer(text, return_tensors="pt")["input_ids"], 640)


def test_a_converted_roberta_matches_the_original_on_a_short_text(tmp_path):
    torch.manual_seed(0)
    config = transformers.RobertaConfig(
        vocab_size=30,
        num_hidden_layers=2,
        max_position_embeddings=18,
        **TINY,
    )
    transformers.RobertaModel(config).save_pretrained(tmp_path)
    assert_converts(str(tmp_path), torch.tensor([[0, 7, 9, 21, 5, 2]]), 128)


def test_bases_that_cannot_serve(recipe, tmp_path):
    transformers.GPT2Config().save_pretrained(tmp_path)
    with pytest.raises(SettingError, match="takes a Longformer, BERT or RoBERTa"):
        check_base(str(tmp_path), 64)
    for no_folder in ("absent", "config.json"):
        with pytest.raises(SettingError, match="is no folder"):
            check_base(str(tmp_path / no_folder), 64)


class MakesAFolder:
    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def test_a_base_in_pytorchs_format_is_read_as_tensors_alone(recipe, tmp_path):
    shutil.copy(Path(recipe.base) / "config.json", tmp_path)
    weights = transformers.AutoModel.from_pretrained(recipe.base).state_dict()
    torch.save(weights, tmp_path / "pytorch_model.bin")
    found, expected = (load_encoder(base, 64).state_dict() for base in (str(tmp_path), recipe.base))
    assert found.keys() == expected.keys()
    assert all(torch.equal(found[name], expected[name]) for name in expected)

    torch.save({**weights, "more": MakesAFolder(tmp_path / "ran")}, tmp_path / "pytorch_model.bin")
    with pytest.raises(InputError, match="Cannot load"):
        load_encoder(str(tmp_path), 64)
    assert not (tmp_path / "ran").exists()


LOAD_FROM_THE_HUB = """
import os, transformers.modeling_utils
from pairrank_legal.labelers.longformer.pretrained import load_model

transformers.modeling_utils.auto_conversion = lambda *a, **k: print("asked to convert")
os.environ.pop("DISABLE_SAFETENSORS_CONVERSION", None)
print(type(load_model(transformers.AutoModel, "owner/base")).__name__)
assert "DISABLE_SAFETENSORS_CONVERSION" not in os.environ
"""


def test_the_hub_is_not_asked_to_convert_a_base(recipe, tmp_path):
    files = tmp_path / "hub/owner/base/resolve/main"
    files.mkdir(parents=True)
    shutil.copy(Path(recipe.base) / "config.json", files)
    weights = transformers.AutoModel.from_pretrained(recipe.base).state_dict()
    torch.save(weights, files / "pytorch_model.bin")
    commit = "0" * 40

    class Hub(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            return super().translate_path(path.replace(commit, "main"))

        def end_headers(self):
            self.send_header("X-Repo-Commit", commit)
            self.send_header("X-Error-Code", "EntryNotFound")  # read only beside a 404
            self.send_header("ETag", hashlib.sha256(Path(self.path).name.encode()).hexdigest())
            super().end_headers()

    with HTTPServer(("127.0.0.1", 0), partial(Hub, directory=tmp_path / "hub")) as hub:
        settings = {
            "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
            "HF_HOME": str(tmp_path / "home"),
            "HF_HUB_DISABLE_TELEMETRY": "1",
            "no_proxy": "127.0.0.1",
        }
        others = {name: value for name, value in os.environ.items() if not name.startswith("HF_")}
        threading.Thread(target=hub.serve_forever, args=[0.01]).start()
        try:
            command = [sys.executable, "-c", LOAD_FROM_THE_HUB]
            printed = subprocess.check_output(command, env=others | settings, text=True)
        finally:
            hub.shutdown()
    assert printed == "BertModel\n"


def test_validation_figures():
    p, won = [0.9, 0.85, 0.6, 0.1], [1, 0, 0, 0]
    curve = {point["tau"]: (point["kept"], point["accuracy"]) for point in tau_curve(p, won)}
    assert (curve[0], curve[0.3], curve[0.45]) == ((4, 0.5), (3, 0.6667), (0, None))
    found = figures([[1 - x, x] for x in p], won, trained=[1, 1, 0])
    assert (found["accuracy"], found["majority_accuracy"]) == (0.5, 0.25)
    assert found["log_loss"] == pytest.approx(0.756, abs=1e-3)
