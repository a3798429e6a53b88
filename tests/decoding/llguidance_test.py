"""Compiles each `show --for-decoding` with llguidance, and runs samples through it.

The argument is the command.
"""

import json
import subprocess
import sys

import llguidance

SNAPSHOTS = ["tables", "stored", "working"]
KINDS = [[kind] for kind in [*SNAPSHOTS, "manifest", "config"]]
KINDS += [[kind, "--engine-version=v16.0"] for kind in SNAPSHOTS]


class Bytes:
    """A tokenizer with a token for each byte, and one for the end."""

    def __init__(self):
        self.eos_token_id = 256
        self.bos_token_id = None
        self.tokens = [bytes([byte]) for byte in range(256)] + [b"<end>"]
        self.special_token_ids = [256]

    def __call__(self, text):
        return list(text if isinstance(text, bytes) else text.encode())


def run(*args):
    return json.loads(subprocess.run([sys.argv[1], *args], check=True, capture_output=True).stdout)


def has_tag(value, properties):
    return all(properties.get(key, {}).get("const") in (None, value.get(key)) for key in ["type", "test"])


def in_schema_order(value, schema):
    """Orders the keys as a decoder does: as the schema lists them, or the branch with that tag."""
    for branch in schema.get("anyOf", []) + schema.get("allOf", []):
        if isinstance(value, dict) and "properties" in branch and has_tag(value, branch["properties"]):
            schema = {**branch, **schema, "properties": {**schema.get("properties", {}), **branch["properties"]}}
    if isinstance(value, list):
        return [in_schema_order(item, schema.get("items", {})) for item in value]
    if isinstance(value, dict):
        listed = schema.get("properties", {})
        keys = [key for key in listed if key in value] + [key for key in value if key not in listed]
        return {key: in_schema_order(value[key], listed.get(key) or schema.get("additionalProperties") or {}) for key in keys}
    return value


def accepts(matcher, value):
    matcher = matcher.deep_copy()
    return matcher.consume_tokens(list(json.dumps(value).encode())) and matcher.is_accepting()


tokenizer = llguidance.LLTokenizer(llguidance.TokenizerWrapper(Bytes()))
original = llguidance.LLMatcher.grammar_from_json_schema(run("show", "tables"))
assert llguidance.LLMatcher.validate_grammar(original), "llguidance takes the real schema as it is"
for kind in KINDS:
    schema = run("show", *kind, "--for-decoding")
    grammar = llguidance.LLMatcher.grammar_from_json_schema(schema)
    problem = llguidance.LLMatcher.validate_grammar(grammar, tokenizer)
    assert not problem, f"{kind}: {problem}"
    matcher = llguidance.LLMatcher(tokenizer, grammar, log_level=0)
    for sample in run("sample", *kind, "--count=20", "--format=json"):
        assert accepts(matcher, in_schema_order(sample, schema)), f"{kind}: {sample}"
    assert not accepts(matcher, [{"id": 1, "name": "a", "columns": [{"id": 1, "name": "b", "type": "txt"}]}])
    print(f"{' '.join(kind)}: compiled, and 20 samples are accepted")
