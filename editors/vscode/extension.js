// Starts "vtcl lsp", and starts it anew when a setting changes.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("vtcl");
  client = new LanguageClient(
    "vtcl",
    "VTCL",
    { command: settings.get("path", "vtcl"), args: ["lsp"] },
    {
      documentSelector: [
        { language: "vtcl", scheme: "file" },
        { language: "vtcl", scheme: "untitled" },
      ],
      initializationOptions: { metamodels: settings.get("metamodels", []), include: settings.get("include", []) },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage('Cannot start "vtcl lsp". Put vtcl on the PATH, or set vtcl.path.');
  }
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  let started = start();
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("vtcl")) {
        started = started.then(deactivate).then(start, start);
      }
    }),
  );
  return started;
}

async function deactivate() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

module.exports = { activate, deactivate };
