package io.muster.cli.nps;

import io.muster.cli.api.Context;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "import-nps",
        description = "Print the health policy of a Windows NPS server as Muster's, without applying it.",
        footer = {"", "Example:", "  muster policy import-nps wshv.reg > policy.yaml"})
public final class ImportNpsCommand implements Runnable {
    private static final int LARGEST_FILE = 64 << 20;

    private final Context context;

    @Parameters(paramLabel = "FILE", description = "The validator's registry key, exported; - for standard input.")
    private String file = "-";

    public ImportNpsCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        NpsPolicy imported;
        try {
            imported = NpsPolicy.read(context.read(file, LARGEST_FILE));
        } catch (IllegalArgumentException e) {
            throw new Failure(Exit.REFUSED, file + ": " + Failure.causeOf(e));
        }
        context.show(imported.policy(), shown -> context.terminal().document(imported.toYaml()));
        imported.remarks().forEach(context.terminal()::remark);
    }
}
