// Runs the TextMate grammar in VS Code's own engine, and holds it against the language server's colours.
// Usage: node grammar.js PNETC FILE...
const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const [pnetc, ...files] = process.argv.slice(2);

function serverTokens(text) {
  const textDocument = { uri: "file:///net.pnet", languageId: "pnet", version: 1, text };
  const messages = [
    { id: 1, method: "initialize", params: { capabilities: {} } },
    { method: "textDocument/didOpen", params: { textDocument } },
    { id: 2, method: "textDocument/semanticTokens/full", params: { textDocument } },
    { id: 3, method: "shutdown" },
  ];
  const frame = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
  const output = execFileSync(pnetc, ["lsp"], { input: messages.map((it) => frame(JSON.stringify(it))).join("") });
  const replies = output.toString().split(/Content-Length: \d+\r\n\r\n/).slice(1).map((body) => JSON.parse(body));
  const result = (id) => replies.find((reply) => reply.id === id).result;
  const types = result(1).capabilities.semanticTokensProvider.legend.tokenTypes;
  const [data, tokens] = [result(2).data, []];
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    column = data[at + 1] + (data[at] === 0 ? column : 0);
    line += data[at];
    tokens.push({ line, column, type: types[data[at + 3]] });
  }
  return tokens;
}

// Only the server knows what a name stands for, so all names and strings are one kind.
const KINDS = [["comment", "comment"], ["keyword.operator", "operator"], ["keyword", "keyword"], ["constant.numeric", "number"]];
const kindOfScope = (scope) => KINDS.find(([prefix]) => scope.startsWith(prefix))?.[1] ?? (scope === "source.pnet" ? "none" : "name");
const kindOfType = (type) => (KINDS.some(([, kind]) => kind === type) ? type : "name");

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => require("../../grammar/vscode/pnet.tmLanguage.json"),
  });
  const grammar = await registry.loadGrammar("source.pnet");
  let compared = 0;
  for (const file of files) {
    const text = fs.readFileSync(file, "utf8");
    let state = textmate.INITIAL;
    const lines = text.split("\n").map((line) => {
      const result = grammar.tokenizeLine(line, state);
      state = result.ruleStack;
      return result.tokens;
    });
    for (const { line, column, type } of serverTokens(text)) {
      const scope = lines[line].find((token) => column < token.endIndex).scopes.at(-1);
      assert.equal(kindOfScope(scope), kindOfType(type), `${file}:${line + 1}:${column + 1}: ${scope}, not a ${type}`);
      compared += 1;
    }
  }
  assert.ok(compared > 0, "no tokens were compared");
  console.log(`The grammar agrees with the language server on ${compared} tokens.`);
}

main();
