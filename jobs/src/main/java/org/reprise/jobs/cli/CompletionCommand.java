package org.reprise.jobs.cli;

import org.reprise.jobs.platform.console.Console;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print the script that completes commands and options in bash and zsh.",
    footer = {"%nExample:", "  source <(reprise completion)"})
final class CompletionCommand implements Runnable {
  private final Console console;

  @Spec CommandSpec spec;

  CompletionCommand(Engine engine) {
    this.console = engine.console();
  }

  @Override
  public void run() {
    console.line("%s", AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
  }
}
