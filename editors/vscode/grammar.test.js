// Tests the grammar with the tokenizer that VS Code uses.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const path = require.resolve("./vtcl.tmLanguage.json");
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(path, "utf8"), path),
  });
  const grammar = await registry.loadGrammar("source.vtcl");
  assert.ok(grammar);
  return grammar;
}

/**
 * Returns a text with each token that has a scope as [token:scope].
 * @param {textmate.IGrammar} grammar
 * @param {string} text
 */
function mark(grammar, text) {
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => {
      const piece = line.slice(startIndex, endIndex);
      const scope = scopes[scopes.length - 1].replace(/^entity\.name\./, "").split(".")[0];
      return scope === "source" ? piece : `[${piece}:${scope}]`;
    });
    return pieces.join("");
  });
  return lines.join("\n");
}

test("scopes", async () => {
  const grammar = await loadGrammar();
  for (const [text, want] of [
    ["import nemf.packages;", "[import:storage] [nemf.packages:namespace];"],
    ["@random pattern Edge(Edge)", "[@random:storage] [pattern:storage] [Edge:function]([Edge:variable])"],
    ["Edge.source(_, É, rule.in);", "[Edge.source:type]([_:variable], [É:variable], [rule.in:type]);"],
    ["neg find lib.'a b'() # N", "[neg:keyword] [find:keyword] [lib.'a b':function]() [#:keyword] [N:variable]"],
    ["EString(V) in 'if \"'", "[EString:type]([V:variable]) [in:keyword] 'if \"'"],
    ["recall myRule2 finder(1.5e3)", "recall myRule2 finder([1.5e3:constant])"],
    ["name(str.trim(undef))", "[name:support]([str.trim:support]([undef:constant]))"],
    ['"\\"//" // "', '[":string][\\":constant][//:string][":string] [// ":comment]'],
    ['"open\nskip', '[":string][open:string]\n[skip:keyword]'],
    ["/*\nskip*/skip", "[/*:comment]\n[skip:comment][*/:comment][skip:keyword]"],
  ]) {
    assert.equal(mark(grammar, text), want);
  }
});
