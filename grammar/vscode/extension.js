// Starts `pnetc lsp` for .pnet files.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("pnet").get("path"), args: ["lsp"] };
  client = new LanguageClient("pnet", "pnetc", server, { documentSelector: [{ language: "pnet" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
