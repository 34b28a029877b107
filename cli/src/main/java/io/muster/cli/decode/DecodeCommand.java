package io.muster.cli.decode;

import io.muster.cli.api.Context;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.protocol.Bytes;
import io.muster.protocol.swima.Dialect;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "decode",
        description = "Explain an SoH, an SoHR or a decrypted PT-TLS stream, field by field.",
        footer = {
            "",
            "Examples:",
            "  muster decode soh.bin",
            "  radclient -x HOST auth SECRET < request | muster decode -"
        })
public final class DecodeCommand implements Runnable {
    private static final int LARGEST_FILE = 64 << 20;

    private final Context context;

    @Parameters(paramLabel = "FILE", description = "Raw bytes, hexadecimal or a hex dump; - for standard input.")
    private String file = "-";

    @Option(names = "--draft", description = "Read software attributes as the 2016 SWID draft, not as RFC 8412.")
    private boolean draft;

    public DecodeCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Field explanation = Explanation.of(read(), draft ? Dialect.DRAFT_2016 : Dialect.RFC_8412);
        if (context.json()) {
            context.show(explanation.partsAsJson(), json -> {});
        } else {
            explanation.printParts(context.terminal()::print);
        }
        explanation.firstFault().ifPresent(fault -> {
            throw refusal(fault);
        });
    }

    private Bytes read() {
        Bytes bytes;
        try {
            bytes = HexText.read(context.read(file, LARGEST_FILE));
        } catch (IllegalArgumentException e) {
            throw refusal(Failure.causeOf(e));
        }
        if (bytes.isEmpty()) {
            throw refusal("it holds no bytes");
        }
        return bytes;
    }

    private Failure refusal(String cause) {
        return new Failure(Exit.REFUSED, file + ": " + cause);
    }
}
