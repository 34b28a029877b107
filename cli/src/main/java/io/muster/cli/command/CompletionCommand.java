package io.muster.cli.command;

import io.muster.cli.api.Context;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print a completion script for bash and zsh.",
        footer = {"", "Example:", "  source <(muster completion)"})
public final class CompletionCommand implements Runnable {
    private final Context context;

    @Spec
    CommandSpec spec = CommandSpec.create();

    public CompletionCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        context.terminal().out().println(AutoComplete.bash("muster", spec.root().commandLine()));
    }
}
