import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  type StaticFeature,
} from "vscode-languageclient/node";
import { describe } from "./errors";
import { showError, withoutLinks } from "./notify";
import { findProgram } from "./program";
import type { Commands, Form } from "./protocol";

const run = promisify(execFile);

const settings = () => vscode.workspace.getConfiguration().get<unknown>("wa");

/** Tells the server that it may offer the code lens that opens the preview. */
const previewLens: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { commands: ["wa.showPreview"] };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** The `wa` program, as a language server and as a command line. */
export class Server {
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private readonly log = vscode.window.createOutputChannel("Weighted Automata", { log: true });

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log);
  }

  /** Chained on the previous start, so that quick changes of the setting never leave two servers. */
  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    try {
      await (await this.client)?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop cleanly: ${describe(error)}`);
    }
  }

  async sendSettings(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) {
      await client.sendNotification(DidChangeConfigurationNotification.type, { settings: { wa: settings() } });
    }
  }

  async execute<Name extends keyof Commands>(
    command: Name,
    argument: Commands[Name]["argument"],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name]["result"]> {
    const client = await this.running();
    const parameters = { command, arguments: [argument] };
    return (await client.sendRequest(ExecuteCommandRequest.type, parameters, token)) as Commands[Name]["result"];
  }

  async forms(): Promise<Form[]> {
    const client = await this.running();
    const announced = client.initializeResult?.capabilities.experimental as { forms?: Form[] } | undefined;
    if (!announced?.forms) {
      throw new Error("This wa server is too old to list its forms. Update it, or use a code action.");
    }
    return announced.forms;
  }

  /** The file at `path`, in any format that `wa` reads, as .wa text. */
  async import(path: string, signal: AbortSignal): Promise<string> {
    try {
      const { stdout } = await run(findProgram(this.context), ["convert", "--to", "wa", "--", path], {
        signal,
        maxBuffer: 2 ** 28,
      });
      return stdout;
    } catch (error) {
      const { stderr } = error as { stderr?: string };
      throw new Error(stderr?.trim() || describe(error), { cause: error });
    }
  }

  private async running(): Promise<LanguageClient> {
    const client = await this.client;
    if (!client?.isRunning()) {
      throw new Error('The wa server is not running. Run "WA: Restart Server".');
    }
    return client;
  }

  private async start(): Promise<LanguageClient | undefined> {
    let command: string | undefined;
    try {
      command = findProgram(this.context);
      // The client library would report a missing program as a crash, several times over.
      await run(command, ["--version"]);
      const client = new LanguageClient(
        "wa",
        "Weighted Automata",
        { command, args: ["lsp"] },
        {
          documentSelector: [{ language: "wa" }],
          outputChannel: this.log,
          initializationOptions: settings,
          middleware: {
            // A refusal from a code lens is an answer for the user, not a failed request for the log.
            executeCommand: async (name, [argument]) => {
              try {
                return await this.execute(name as keyof Commands, argument as never);
              } catch (error) {
                showError(error);
                return null;
              }
            },
          },
        },
      );
      client.registerFeature(previewLens);
      await client.start();
      return client;
    } catch (error) {
      this.log.error(describe(error));
      void explain(command === undefined ? describe(error) : cannotRun(command));
      return undefined;
    }
  }
}

function cannotRun(command: string): string {
  return (
    `Cannot run the wa server "${command}". Set wa.server.path to a wa program, or leave it empty and install ` +
    'one with "cargo install --locked --path ." in a checkout of wa.'
  );
}

async function explain(problem: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(withoutLinks(problem), "Open Settings");
  if (choice) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "wa.server.path");
  }
}
